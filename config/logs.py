"""Keeps secrets and bank numbers out of the log, including those that an error brings with it."""

import logging
import logging.config
import os
import re
import sys
import threading
import traceback
from types import TracebackType
from typing import Any
from urllib.parse import unquote

from django.conf import settings

HIDDEN = "[hidden]"
SHORTEST_SECRET = 4  # Hiding every occurrence of anything shorter would leave no log to read.

_URL_PASSWORD = re.compile(r"(://[^\s:/@]*:)(\S+)(?=@)")
_END_OF_ERROR = r"(?=\n\nThe above exception|\n\nDuring handling|\nTraceback \(most|\n?\Z)"
# Each pattern's first group is kept, and the rest of its match is hidden.
_PATTERNS = [
    # PostgreSQL quotes the row, the COPY line or the statement. In a `repr` the line break is written out.
    re.compile(rf"((?:\n|\\n)(?:DETAIL|CONTEXT|QUERY|LINE \d+): +).*?{_END_OF_ERROR}", re.DOTALL),
    re.compile(r'(invalid input \w+ for [\w ]+: )".*'),
    _URL_PASSWORD,
    re.compile(r"(\b(?:Api-Key|Bearer) )\S{16,}", re.IGNORECASE),
    re.compile(r"()\b[A-Za-z0-9]{8}\.[A-Za-z0-9]{32}\b"),  # A supplier's key.
    re.compile(r"()(?:gAAAAA[\w=-]{20,}|(?<![\w-])[\w-]{43}=)"),  # What the bank key has sealed, and that key.
    re.compile(
        r"""((?:password\d?|secret|secret_key|token|sessionid|routing)(?:=|['"]: ?))"""
        r"""(?:\[?'[^'\n]*'|\[?"[^"\n]*"|[^\s&,;)]+)""",
        re.IGNORECASE,
    ),
]
_LONG_NUMBER = re.compile(r"\d(?:-?\d){7,}")
_DATE = re.compile(r"(19|20)\d\d-[01]\d-[0-3]\d")


def redact(text: str) -> str:
    for secret in _known_secrets():
        text = text.replace(secret, HIDDEN)
    for pattern in _PATTERNS:
        text = pattern.sub(rf"\1{HIDDEN}", text)
    return _LONG_NUMBER.sub(lambda number: number[0] if _DATE.fullmatch(number[0]) else HIDDEN, text)


def _known_secrets() -> list[str]:
    found = {settings.SECRET_KEY, os.environ.get("PGPASSWORD", "")}
    for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
        url = os.environ.get(name, "")
        for match in filter(None, (_URL_PASSWORD.search(url), re.search(r"([?&]password=)([^&]+)", url))):
            found |= {match[2], unquote(match[2])}
    return sorted((secret for secret in found if len(secret) >= SHORTEST_SECRET), key=len, reverse=True)


class RedactingFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return redact(super().format(record))


class RedactingFilter(logging.Filter):
    """For gunicorn, which brings its own handler and formatter."""

    def filter(self, record: logging.LogRecord) -> bool:
        record.msg = RedactingFormatter().format(record)
        record.args = record.exc_info = record.exc_text = record.stack_info = None
        return True


def print_uncaught(kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
    sys.stderr.write(redact("".join(traceback.format_exception(kind, error, trace))))


def _print_uncaught_in_thread(failure: threading.ExceptHookArgs) -> None:
    if failure.exc_type is not SystemExit:
        print_uncaught(failure.exc_type, failure.exc_value, failure.exc_traceback)


def configure(config: dict[str, Any]) -> None:
    logging.config.dictConfig(config)
    # A service manager keeps standard error, so a crash's traceback is part of the log too.
    sys.excepthook, threading.excepthook = print_uncaught, _print_uncaught_in_thread
