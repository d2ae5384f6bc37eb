from decimal import Decimal

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from billing.bills import drafts
from billing.bills.models import Bill
from billing.ledger.models import Posting
from billing.nightly.models import Night
from billing.nightly.operations import Step, run_night
from billing.runs import operations
from billing.runs.models import BillingRun, HeldAccount
from billing.runs.queries import control_totals
from members.checks.models import ReadException
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.builders import assert_books_agree, day, open_account, read, user

pytestmark = pytest.mark.usefixtures("thumb")
ON = day("2016-12-15")


def accounts_read(*readings):
    accounts = [open_account(opening=1000) for _ in readings]
    for account, reading in zip(accounts, readings, strict=True):
        if reading:
            read(account, ON, reading)
    return accounts


def run(**options):
    planned = operations.plan_run(on=ON, **options)
    operations.finish_run(planned)
    assert planned.finished_at
    return control_totals(planned)


def test_a_run_bills_in_chunks_and_keeps_control_totals(settings):
    settings.METERBOOK_CHUNK_SIZE = 2
    accounts_read(2000, 2000, 900, None, 2000)

    totals = run()

    assert (totals.due, totals.accounts_billed, totals.held, totals.waiting) == (5, 3, 1, 1)
    assert (totals.kwh, totals.total) == (3000, 3 * Decimal("136.66"))
    assert dict(totals.charges)["PSCR"] == 3 * Decimal("-5.58")
    assert_books_agree()


def test_a_second_run_and_a_redelivered_chunk_do_nothing():
    accounts_read(2000, 900)
    first, overlapping = operations.plan_run(on=ON), operations.plan_run(on=ON)
    for planned in (first, first, overlapping):
        operations.bill_chunk(planned.chunks.get().pk)

    assert run().bills == 0
    assert (Bill.objects.count(), control_totals(first).bills, ReadException.objects.count()) == (1, 1, 1)


def test_a_dry_run_shows_the_same_totals_and_leaves_nothing():
    accounts_read(2000, 900)

    dry = run(dry=True)

    assert not any(model.objects.exists() for model in (Bill, Posting, HeldAccount, ReadException))
    assert dry == run()


def test_an_account_that_breaks_its_chunk_is_held_alone(monkeypatch):
    _, broken, _ = accounts_read(2000, 2000, 2000)

    def too_long_for_its_column(book, drafted):
        for draft in drafted:
            if draft.account.id == broken.pk:
                draft.account = draft.account._replace(zip="4" * 99)

    monkeypatch.setattr(drafts, "before_issue", [too_long_for_its_column])

    assert run().accounts_billed == 2
    assert "failed unexpectedly" in broken.hold.reason
    assert_books_agree()


def test_a_chunk_takes_the_same_queries_whatever_its_size():
    counts = []
    for size in (1, 2, 12):
        accounts_read(*[2000] * size)
        chunk = operations.plan_run(on=ON).chunks.get()
        with CaptureQueriesContext(connection) as queries:
            operations.bill_chunk(chunk.pk)
        counts.append(len(queries))

    assert counts[1] == counts[2]


@time_machine.travel("2016-12-15 18:00Z")
def test_a_clerk_starts_a_dry_run_from_the_admin(client, django_capture_on_commit_callbacks):
    accounts_read(2000, 900)
    client.force_login(user(Role.BILLING_CLERK))

    with django_capture_on_commit_callbacks(execute=True):
        client.post(reverse("admin:start_run"), {"date": ON, "dry": "on"})
    page = client.get(BillingRun.objects.get().get_absolute_url()).text

    assert all(text in page for text in ("$136.66", "below the previous 1,000", "This is a dry run"))
    assert "Only a dry run" in client.post(reverse("admin:start_run"), {"date": "2016-12-16"}).text


def test_a_failed_step_skips_only_the_steps_that_need_it():
    def refuse(on):
        raise Refusal("No mail server.")

    steps = [
        Step("first", refuse),
        Step("second", lambda on: "ran", needs=("first",)),
        Step("third", lambda on: str(1 / 0)),
        Step("fourth", lambda on: f"ran for {on}"),
    ]
    night = Night.objects.create(date=ON)
    run_night(night, steps)
    run_night(night, steps)

    assert [(step.succeeded, step.report[:18]) for step in night.steps.all()] == [
        (False, "No mail server."),
        (False, "Skipped, because “"),
        (False, "It failed unexpect"),
        (True, "ran for 2016-12-15"),
    ]
