"""Entering the book-wide figures that are set month by month."""

from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.text import capfirst

from tariffs.catalog.locks import lock_book
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.money import price
from tariffs.editing.differences import Difference
from tariffs.editing.drafts import record
from tariffs.editing.labels import shown
from tariffs.figures.models import Figure, MonthlyFigure


@transaction.atomic
def enter_figure(
    *, code: str, month: date, entries: dict[str, Decimal | None], source: str, by: User
) -> list[Difference]:
    """Set a month's `value`, its `maximum` or both; None clears one. Returns what changed."""
    lock_book()
    figure = Figure.objects.filter(code=code, per_service=False).first()
    if figure is None:
        raise Refusal(f"The book has no book-wide figure {code}.")
    month = month.replace(day=1)
    row = figure.months.filter(month=month).first() or MonthlyFigure(figure=figure, month=month)
    subject = f"{capfirst(figure.name)}, {month:%B %Y}"
    made, was_sample = [], row.sample
    for name, suffix in (("value", ""), ("maximum", ", maximum")):
        if name in entries and entries[name] != getattr(row, name):
            made.append(Difference(subject + suffix, shown(name, getattr(row, name)), shown(name, entries[name])))
            setattr(row, name, entries[name])
            row.sample = row.sample and name != "value"
    if row.value is not None and row.maximum is not None and row.value > row.maximum:
        raise RuleViolation(
            f"{subject}: {price(row.value)} is above the authorized maximum of {price(row.maximum)}.", source=row.source
        )
    if made:
        # The row cites the authority for its maximum, where it has one. The history cites every entry's.
        if "maximum" in entries or row.maximum is None or was_sample or not row.source:
            row.source = source
        row.save()
        record(figure, [*made, f"Source: {source}"], by=by)
    return made
