"""Lets the parts of one page share what each would otherwise look up for itself."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_found: ContextVar[dict[Any, Any] | None] = ContextVar("found", default=None)


@contextmanager
def remembering() -> Iterator[None]:
    """Only for work that writes nothing, since an answer is kept to the end of the block."""
    token = _found.set({})
    try:
        yield
    finally:
        _found.reset(token)


def is_remembering() -> bool:
    return _found.get() is not None


def remembered(look_up: Callable[P, T]) -> Callable[P, T]:
    """Inside `remembering`, calls with equal arguments share one answer, which they must not change."""

    @wraps(look_up)
    def once(*arguments: P.args, **named: P.kwargs) -> T:
        if (found := _found.get()) is None:
            return look_up(*arguments, **named)
        if (key := (look_up, arguments, *named.items())) not in found:
            found[key] = look_up(*arguments, **named)
        return found[key]

    return once
