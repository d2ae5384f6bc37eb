"""Facts that hold over a half-open period of days."""

from datetime import date
from typing import Any, Self, TypeVar

from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import BigIntegerRangeField, DateRangeField, RangeOperators
from django.db import models
from django.db.models import F, Func, Q, Value

D = TypeVar("D", bound="Dated")


def not_ended(day: date, end: str = "end") -> Q:
    """Holds on the day, or has yet to start."""
    return Q(**{end: None}) | Q(**{f"{end}__gt": day})


class DatedQuerySet(models.QuerySet[D]):
    def on(self, day: date) -> Self:
        return self.filter(not_ended(day), start__lte=day)

    def during(self, start: date, end: date) -> Self:
        return self.filter(not_ended(start), start__lt=end)


class Dated(models.Model):
    start = models.DateField("from")
    end = models.DateField("until", null=True, blank=True, help_text="The first day on which this no longer holds.")

    objects = DatedQuerySet.as_manager()

    class Meta:
        abstract = True

    def holds_on(self, day: date) -> bool:
        return self.start <= day and (self.end is None or day < self.end)

    def overlaps(self, start: date, end: date) -> bool:
        return self.start < end and (self.end is None or start < self.end)


def no_overlap(name: str, *keys: str, message: str, condition: Q | None = None) -> ExclusionConstraint:
    """Forbid overlapping periods among rows that agree on the integer columns `keys`.

    Each key becomes a one-value range, which a GiST index compares without the btree_gist extension.
    """
    same_keys = [
        Func(F(key), F(key), Value("[]"), function="int8range", output_field=BigIntegerRangeField()) for key in keys
    ]
    period = Func(F("start"), F("end"), function="daterange", output_field=DateRangeField())
    compared: list[Any] = [*same_keys, period]
    return ExclusionConstraint(
        name=name,
        expressions=[(expression, RangeOperators.OVERLAPS) for expression in compared],
        condition=condition,
        violation_error_message=message,
    )
