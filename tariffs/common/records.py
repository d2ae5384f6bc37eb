"""The base of the values that a billing run makes by the hundred thousand."""

from typing import Any, Self

from msgspec import Struct, structs


class Record(Struct, frozen=True, array_like=True, gc=False):
    """Used like a named tuple, but several times as quick to make and to read. It must not refer back to itself."""

    def _replace(self, **changes: Any) -> Self:
        return structs.replace(self, **changes)

    def _asdict(self) -> dict[str, Any]:
        return structs.asdict(self)
