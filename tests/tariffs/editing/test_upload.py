from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tariffs.books.files import book_text
from tariffs.queries import current_book
from tariffs.rating.timing import TimePeriods
from tariffs.revisions.models import Revision
from tariffs.revisions.operations import mark_billed
from tariffs.rules.operations import change_fee
from tests.support.screens import Clerk
from tests.tariffs.editing.steps import SMALL_BOOK, approve, lines


@pytest.fixture
def supervisor(book):
    return Clerk("supervisor", "view_revision", "change_ratebook", "approve_revision")


def upload(clerk, *edits):
    text = clerk.client.get("/admin/rates/download/").content.decode()
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    return clerk.open("/admin/rates/upload/").press("Review", {"file": SimpleUploadedFile("book.yaml", text.encode())})


def test_a_download_loads_again_unchanged(supervisor, book):
    review = upload(supervisor)
    assert "It matches the book" in review.text
    review.press("Load the file")
    assert current_book().model_dump() == book.model_dump()


def test_a_file_saved_as_utf_16_with_no_rules_leaves_the_rules_alone(supervisor):
    change_fee(code="reconnect", name="Reconnect", amount=45, start=date(2014, 1, 1), source="Board")
    file = SimpleUploadedFile("book.yaml", SMALL_BOOK.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert "It matches the book" in supervisor.open("/admin/rates/upload/").press("Review", {"file": file}).text


def test_changed_prices_arrive_as_drafts_and_rules_apply_at_once(supervisor):
    review = upload(supervisor, ("rate: 0.121", "rate: 0.13"), ("value: 21", "value: 25"))
    assert "A draft to approve; Energy charge: $0.121 → $0.13" in review.text
    assert "A bill is due after 25 days" in review.text
    contents = review.press("Load the file")
    assert current_book().rules.on(date(2017, 1, 1)).billing.due_days == 25
    assert lines("energy") == ["121.00"]
    approve(contents.follow(str(Revision.objects.get(status="draft").tariff)))
    assert lines("energy") == ["130.00"]


def test_a_faulty_file_is_refused_with_its_place_and_cause(supervisor):
    text = upload(supervisor, ("rate: 0.121", "rate: twelve")).text
    assert "book.yaml, line" in text
    assert "schedules[A].revisions[2016-11-08].charges[2].rate: should be a valid decimal" in text


def test_a_file_cannot_change_a_revision_that_has_billed(supervisor):
    mark_billed([Revision.objects.get(schedule__code="A").id])
    refused = upload(supervisor, ("rate: 0.121", "rate: 0.13"), ("value: 21", "value: 25"))
    assert "book.yaml, Schedule A, Nov 8, 2016: A revision already takes effect" in refused.text
    assert current_book().rules.on(date(2017, 1, 1)).billing.due_days == 21


def test_new_hours_need_thirty_days_from_their_issue(supervisor):
    def hours(effective, start, issued):
        row = {"period": "on_peak", "start": start, "end": "22:00"}
        version = TimePeriods(sheet="D-2.00", effective=effective, hours=(row,), otherwise="off_peak")
        held = current_book()
        given = held.model_copy(update={"time_periods": (*held.time_periods, version)})
        file = SimpleUploadedFile("book.yaml", book_text(given).encode())
        return supervisor.open("/admin/rates/upload/").press("Review", {"file": file, "hours_issued": issued})

    hours("2016-01-01", "17:00", "2015-01-01").press("Load the file")
    assert "cannot take effect before Jul 2, 2017" in hours("2017-07-01", "16:00", "2017-06-02").text
    in_time = hours("2017-07-01", "16:00", "2017-06-01")
    assert "New hours from Jul 1, 2017, issued on Jun 1, 2017" in in_time.text
    in_time.press("Load the file")
    assert current_book().time_periods_on(date(2017, 7, 1)).hours[0].start == "16:00"
