"""Taking in an edited copy of the book's file. Its prices arrive as drafts, so a file cannot go round approval."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from tariffs.books.loading import store_book
from tariffs.books.stored import SECTIONS, Section
from tariffs.catalog.locks import lock_book
from tariffs.common.days import written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.editing.differences import field_differences
from tariffs.editing.drafts import start_draft
from tariffs.editing.labels import spelled
from tariffs.editing.models import BookChange
from tariffs.editing.queries import changes_made_by, fingerprint
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.revisions.queries import sheet_of
from tariffs.rules.listing import listed_fee, listed_rule

Effect = tuple[str, str]
WHOLE_BOOK = "book"


@transaction.atomic
def upload_book(*, book: Book, name: str, hours_issued: date, by: User) -> list[Effect]:
    """Returns what changed. Nothing is removed, and `name` is what to call the file."""
    lock_book()
    before = current_book()
    hours = list(_new_hours(before, book, hours_issued))
    tariffs = [section for section in SECTIONS if section.owner]
    unpriced = {
        section.name: tuple(tariff.model_copy(update={"revisions": ()}) for tariff in getattr(book, section.name))
        for section in tariffs
    }
    # A file with no rules of its own would otherwise replace the book's with borrowed ones.
    rules = book.rules if "rules" in book.model_fields_set else before.rules
    store_book(book.model_copy(update={**unpriced, "rules": rules}), over_edits=True)
    after = current_book()
    effects = [*hours, *_book_changes(before, after), *_rule_changes(before, after)]
    effects += [effect for section in tariffs for effect in _drafts(section, book, after, name, by)]
    if effects:
        lines = [f"Uploaded {name}.", *(f"{subject}: {what}" for subject, what in effects)]
        BookChange.objects.create(section=WHOLE_BOOK, what="\n".join(lines), by=by)
    return effects


def _new_hours(before: Book, given: Book, issued: date) -> Iterator[Effect]:
    """The notice is that of the book as it stood, so that a file cannot shorten its own."""
    for version in given.time_periods:
        if version in before.time_periods:
            continue
        held = before.time_periods_on(version.effective)
        if held and (held.hours, held.otherwise) != (version.hours, version.otherwise):
            rules = before.rules.on(issued)
            earliest = issued + timedelta(rules.rates.hours_notice_days)
            if version.effective < earliest:
                raise RuleViolation(
                    f"Time-of-day hours issued on {written(issued)} cannot take effect before {written(earliest)}, "
                    f"and the file has them from {written(version.effective)}.",
                    source=rules.source("rates.hours_notice_days"),
                )
        yield "Time periods", f"New hours from {written(version.effective)}, issued on {written(issued)}"


def _drafts(section: Section, given: Book, held: Book, name: str, by: User) -> Iterator[Effect]:
    rows = section.table.objects.in_bulk(field_name="code")
    standing = {tariff.code: set(map(fingerprint, tariff.revisions)) for tariff in getattr(held, section.name)}
    for tariff in getattr(given, section.name):
        for sheet in tariff.revisions:
            if fingerprint(sheet) in standing[tariff.code]:
                continue
            row, subject = rows[tariff.code], f"{tariff.noun} {tariff.code}, {written(sheet.effective)}"
            if fingerprint(sheet) in {
                fingerprint(sheet_of(r)) for r in row.revisions.filter(effective=sheet.effective)
            }:
                continue
            try:
                draft = start_draft(tariff=row, sheet=sheet, by=by, origin=f", from the file {name}")
            except Refusal as refusal:
                raise Refusal(f"{name}, {subject}: {refusal}") from None
            yield subject, "; ".join(["A draft to approve", *map(str, changes_made_by(draft, held))])


def _book_changes(before: Book, after: Book) -> Iterator[Effect]:
    heading = ("utility", "short_name", "time_zone")
    yield from (
        (spelled(name), f"{getattr(before, name)} → {getattr(after, name)}")
        for name in heading
        if getattr(before, name) != getattr(after, name)
    )
    yield from (("Proration", str(change)) for change in field_differences(before.proration, after.proration))
    for section in SECTIONS:
        held = {item.code: item for item in getattr(before, section.name)}
        for item in getattr(after, section.name):
            subject, old = f"{spelled(section.name)}: {item.code}", held.get(item.code)
            if old is None:
                yield subject, "Added"
            else:
                yield from ((subject, str(each)) for each in field_differences(old, item, skip=("revisions", "months")))
            yield from ((subject, change) for change in _month_changes(old, item))


def _month_changes(old: Any, new: Any) -> Iterator[str]:
    held = {entry.month: entry for entry in getattr(old, "months", ())}
    for entry in getattr(new, "months", ()):
        was = held.get(entry.month) or type(entry)(month=entry.month)
        yield from map(str, field_differences(was, entry, f"{entry.month:%B %Y}"))


def _rule_changes(before: Book, after: Book) -> Iterator[Effect]:
    for listed, name in ((listed_rule, "values"), (listed_fee, "fees")):
        for key, timeline in getattr(after.rules, name).items():
            held = getattr(before.rules, name).get(key, ())
            row = listed(after.rules, key, timeline[-1].start)
            yield from ((row.label, f"{each.text} ({each.since})") for each in row.timeline if each.entry not in held)
    old, new = set(before.rules.holidays or ()), set(after.rules.holidays or ())
    for name in sorted({holiday.name for holiday in old ^ new}):
        kept = [holiday.when for holiday in after.rules.holidays or () if holiday.name == name and not holiday.end]
        yield name, kept[-1] if kept else "No longer a holiday"
