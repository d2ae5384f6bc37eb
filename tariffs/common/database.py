"""Telling the database errors that pass from those that would happen again."""

from django.db import InterfaceError, OperationalError

CONNECTION_ERRORS = (OperationalError, InterfaceError)


def _sqlstate(error: Exception) -> str:
    return getattr(error.__cause__, "sqlstate", None) or ""


def is_disconnection(error: Exception) -> bool:
    """The server has gone or is going. The driver's own errors have no code."""
    code = _sqlstate(error)
    return isinstance(error, CONNECTION_ERRORS) and (not code or code.startswith(("08", "57P")))


def is_deadlock(error: Exception) -> bool:
    """The transaction was rolled back to let another through, so a second try will probably work."""
    return _sqlstate(error).startswith("40")
