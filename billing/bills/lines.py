"""A section's lines are one JSON column, since a row for each would double what a billing run writes.

Each line is an array in the order of `Line`'s fields, with its figures as text so that they stay exact.
"""

from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from django.db import models
from msgspec import json

from tariffs.rating.values import Line

_FINEST = Decimal("1e-8")  # A rate that came of a division would otherwise show 28 digits.
_TYPES = {"quantity": "numeric", "rate": "numeric", "amount": "numeric", "revision": "bigint"}
_COLUMNS = ", ".join(
    f"(cells ->> {place})::{_TYPES.get(name, 'text')} AS {name}" for place, name in enumerate(Line.__struct_fields__)
)

# For a FROM clause, after a table with a `lines` column: a row named `line` for each of them.
EACH_LINE = f"LATERAL (SELECT {_COLUMNS} FROM jsonb_array_elements(lines) AS cells) AS line"

_ENCODER, _DECODER = json.Encoder(), json.Decoder(tuple[Line, ...])


def as_json(lines: tuple[Line, ...]) -> str:
    return _ENCODER.encode(lines).decode()


def _shortened(line: Line) -> Line:
    quantity, rate = (each.quantize(_FINEST, ROUND_HALF_UP) for each in (line.quantity, line.rate))
    return line._replace(quantity=quantity, rate=rate)


class LinesField(models.Field):
    def db_type(self, connection: Any) -> str:
        return "jsonb"

    def from_db_value(self, value: str | None, expression: Any, connection: Any) -> tuple[Line, ...] | None:
        return None if value is None else tuple(map(_shortened, _DECODER.decode(value)))

    def get_prep_value(self, value: tuple[Line, ...]) -> str:
        return as_json(value)
