"""Print files: gathering what waits for paper, drawing it, and recording that it was mailed."""

import gc
import logging
from collections.abc import Iterator
from datetime import date, timedelta
from io import BytesIO

from django.contrib.auth.models import User
from django.db import DatabaseError, InterfaceError, connection, transaction
from django.db.models import QuerySet

from billing.notices.letters import pieces
from billing.notices.models import Notice, Paper, PrintFile, PrintPart
from billing.paper.document import write_pdf
from billing.paper.page import Page
from members.cooperative.queries import identity
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.queries import current_book

log = logging.getLogger(__name__)

PIECES_IN_A_PART = 500

_FILE = """
    WITH filed AS (
        UPDATE billing_notice SET on_paper = %(filed)s, print_file_id = %(file)s WHERE on_paper = %(waiting)s
        RETURNING id, zip COLLATE "C" AS zip, account_number COLLATE "C" AS account_number
    ), placed AS (SELECT id, zip, row_number() OVER (ORDER BY zip, account_number, id) - 1 AS place FROM filed)
    INSERT INTO billing_printpart (print_file_id, number, first_zip, last_zip, notice_ids, first_pages, error)
    SELECT %(file)s, number, min(zip), max(zip), array_agg(id ORDER BY place), '{}', ''
    FROM placed, LATERAL (SELECT place / %(size)s + 1) AS _ (number) GROUP BY number ORDER BY number
    RETURNING cardinality(notice_ids)
"""


@transaction.atomic
def make_print_file(*, on: date, by: User | None = None) -> PrintFile | None:
    """Share out all that waits for paper among parts, which are drawn afterwards. None if nothing waits."""
    if not Notice.objects.filter(on_paper=Paper.WAITING).exists():
        return None
    print_file = PrintFile.objects.create(date=on, made_by=by, pieces=0)
    with connection.cursor() as cursor:
        states = {"waiting": Paper.WAITING.value, "filed": Paper.FILED.value}
        cursor.execute(_FILE, {"file": print_file.pk, "size": PIECES_IN_A_PART, **states})
        print_file.pieces = sum(count for (count,) in cursor.fetchall())
    if not print_file.pieces:  # Another print file took them first.
        transaction.set_rollback(True)
        return None
    print_file.save(update_fields=["pieces"])
    return print_file


def undrawn() -> QuerySet[PrintPart]:
    return PrintPart.objects.filter(pages=None)


@transaction.atomic
def draw_part(part_id: int) -> None:
    """Does nothing if the part is drawn or another worker has it."""
    part = undrawn().select_for_update(no_key=True, skip_locked=True).filter(pk=part_id).first()
    if part is None:
        return
    try:
        _draw(part)
    except (DatabaseError, InterfaceError):
        raise
    except Refusal as refusal:
        part.error = str(refusal)
    except Exception as error:
        log.exception("%s could not be drawn.", part)
        part.error = f"It failed unexpectedly ({type(error).__name__}). The server's log has the details."
    part.save()
    gc.collect()  # ReportLab's objects refer to one another, and would pile up from part to part.


def _draw(part: PrintPart) -> None:
    live = Notice.objects.filter(on_paper=Paper.FILED).select_related("copy_of").in_bulk(part.notice_ids)
    notices = [live[pk] for pk in part.notice_ids if pk in live]
    sender, out, starts = identity(), BytesIO(), [1]

    def pages() -> Iterator[Page]:
        for piece in pieces(notices, sender):
            starts.append(starts[-1] + len(piece))
            yield from piece

    write_pdf(pages(), out, title=str(part), sender=sender)
    part.notice_ids, part.first_pages = [notice.pk for notice in notices], starts[:-1]
    part.pages, part.pdf, part.error = starts[-1] - 1, out.getvalue() if notices else None, ""


def to_pull(print_file: PrintFile) -> list[tuple[Notice, PrintPart, int, int]]:
    """The pieces withdrawn since they were drawn, each with its part and its first and last page."""
    found = []
    for part in print_file.parts.exclude(pages=None).defer("pdf"):
        starts = [*part.first_pages, (part.pages or 0) + 1]
        withdrawn = Notice.objects.filter(on_paper=Paper.WITHDRAWN).in_bulk(part.notice_ids)
        places = enumerate(part.notice_ids)
        found += [(withdrawn[pk], part, starts[at], starts[at + 1] - 1) for at, pk in places if pk in withdrawn]
    return found


@transaction.atomic
def mark_mailed(*, print_file: PrintFile, on: date, by: User | None) -> int:
    """Record the day that the pieces went in the mail, and say how many did."""
    print_file = PrintFile.objects.select_for_update(no_key=True).get(pk=print_file.pk)
    if print_file.mailed_on:
        raise Refusal(f"{print_file} was already marked as mailed on {written(print_file.mailed_on)}.")
    if on < print_file.date:
        raise Refusal(f"{print_file} was made on {written(print_file.date)}, so it cannot have been mailed before.")
    if print_file.parts.filter(pages=None).exists():
        raise Refusal(f"{print_file} is not all drawn yet, so it cannot have been mailed.")
    print_file.mailed_on, print_file.mailed_by = on, by
    print_file.save()
    return sum(
        Notice.objects.filter(pk__in=ids, on_paper=Paper.FILED).update(on_paper=Paper.MAILED, sent_on=on)
        for ids in print_file.parts.values_list("notice_ids", flat=True)
    )


def discard_old_pdfs(on: date) -> None:
    """Each piece can still be opened from the outbox."""
    kept = timedelta(current_book().rules.on(on).notices.print_file_days)
    PrintPart.objects.filter(print_file__mailed_on__lt=on - kept, pdf__isnull=False).update(pdf=None)
