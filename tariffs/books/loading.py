"""Put a rate book into the database, adding to what is there and sparing what was edited in the admin."""

import hashlib
import logging
from pathlib import Path
from typing import Any

from django.db import transaction
from pydantic import BaseModel

from tariffs.books import BookError, find_book
from tariffs.books.stored import SECTIONS, Section, heading_data, time_periods_data
from tariffs.catalog.columns import Loaded
from tariffs.catalog.locks import lock_book
from tariffs.catalog.models import Hours, RateBook, TimePeriods
from tariffs.catalog.rows import checked, read_columns, write_columns
from tariffs.figures.models import MonthlyFigure
from tariffs.queries import current_book
from tariffs.rating import sheets, timing
from tariffs.rating.base import Code, Frozen, Name
from tariffs.rating.book import Book
from tariffs.rating.figures import Figure, MonthlyValue
from tariffs.revisions.models import Revision, Status
from tariffs.revisions.operations import write_sheet
from tariffs.revisions.queries import sheet_of
from tariffs.rules.store import store_rules

logger = logging.getLogger(__name__)


class _Heading(Frozen):
    name: Code
    utility: Name
    short_name: Name
    time_zone: Name
    proration: timing.Proration


def load_book(name_or_path: str | Path) -> Book:
    """Load a bundled book or a file, and return the book that the database then holds."""
    for notice in store_book(find_book(name_or_path)):
        logger.warning(notice)
    return current_book()


@transaction.atomic
def store_book(book: Book, *, over_edits: bool = False) -> list[str]:
    """Add what is new, and correct what an earlier load put there. Nothing is removed.

    Returns a notice for each thing that differs but was left as edited. With `over_edits` the book wins instead.
    """
    lock_book()
    loader = _Loader(over_edits)
    loader.heading(book)
    store_rules(book.rules, over_edits=over_edits)
    for version in book.time_periods:
        loader.time_periods(version)
    for section in SECTIONS:
        loader.section(section, getattr(book, section.name))
    current_book()  # What was there and what was added must make one sound book.
    return loader.notices


def _digest(value: BaseModel) -> str:
    return hashlib.sha256(value.model_dump_json(exclude_defaults=True).encode()).hexdigest()


def _own_columns(kind: type[Frozen], row: Any) -> Frozen | None:
    return checked(kind, read_columns(row, kind.model_fields)) if row.pk else None


class _Loader:
    def __init__(self, over_edits: bool) -> None:
        self.over_edits = over_edits
        self.notices: list[str] = []

    def takes(self, row: Loaded, held: BaseModel | None, given: BaseModel) -> bool:
        """Whether the row is to be written: it is new, or the file has changed and the row has not."""
        digest = _digest(given)
        if held is not None:
            if _digest(held) == digest:
                return False
            if self.over_edits:
                return True
            if row.loaded == digest:
                return False
            if row.loaded != _digest(held) and not getattr(row, "sample", False):
                self.notices.append(f"{row}: the book differs from what was entered in the admin, which stays.")
                return False
        row.loaded = "" if self.over_edits else digest
        return True

    def heading(self, book: Book) -> None:
        row = RateBook.objects.first()
        if row and row.name != book.name:
            raise BookError(
                f"This home bills under the {row.name} book ({row.utility}), so it cannot take {book.name}. "
                "Set METERBOOK_HOME to a new folder for another cooperative."
            )
        held = checked(_Heading, heading_data(row)) if row else None
        given = _Heading(**{name: getattr(book, name) for name in _Heading.model_fields})
        if self.takes(row := row or RateBook(id=1), held, given):
            write_columns(row, given)
            write_columns(row, given.proration)
            row.save()

    def time_periods(self, version: timing.TimePeriods) -> None:
        row = TimePeriods.objects.filter(effective=version.effective).first() or TimePeriods()
        if self.takes(row, checked(timing.TimePeriods, time_periods_data(row)) if row.pk else None, version):
            write_columns(row, version)
            row.save()
            row.hours.all().delete()
            for hours in version.hours:
                write_columns(child := Hours(time_periods=row), hours)
                child.save()

    def section(self, section: Section, items: tuple[Any, ...]) -> None:
        rows = section.table.objects.in_bulk(field_name="code")
        for item in items:
            row = rows.get(item.code) or section.table()
            bare = item.model_copy(update={name: () for name in ("revisions", "months") if hasattr(item, name)})
            if self.takes(row, _own_columns(section.kind, row), bare):
                write_columns(row, bare)
                row.save()
            if section.owner:
                self.revisions(section.owner, row, item.revisions)
            elif isinstance(item, Figure):
                self.months(row, item.months)

    def revisions(self, owner: str, tariff: Any, given: tuple[sheets.Revision, ...]) -> None:
        rows = list(tariff.revisions.filter(status=Status.APPROVED).prefetch_related("charges", "options"))
        for sheet in given:
            row = next((row for row in rows if row.effective == sheet.effective), None)
            if row is None and not self.over_edits and _digest(sheet) in {row.loaded for row in rows}:
                continue  # It was loaded before, and its date has since been corrected in the admin.
            row = row or Revision(status=Status.APPROVED, **{owner: tariff})
            if self.takes(row, sheet_of(row) if row.pk else None, sheet):
                write_sheet(revision=row, sheet=sheet)

    def months(self, figure: Any, given: tuple[MonthlyValue, ...]) -> None:
        rows = {row.month: row for row in figure.months.all()}
        for entry in given:
            row = rows.get(entry.month) or MonthlyFigure(figure=figure)
            if self.takes(row, _own_columns(MonthlyValue, row), entry):
                write_columns(row, entry)
                row.save()
