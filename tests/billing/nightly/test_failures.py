"""Steps that fail, and jobs that stall. tests/faults has the same with real processes."""

from dataclasses import replace
from datetime import timedelta
from smtplib import SMTPServerDisconnected
from unittest.mock import patch

import pytest
import time_machine
from django.contrib.auth.models import User
from django.db import OperationalError, connection, transaction
from django.urls import reverse
from django.utils import timezone

from billing.bills import drafts
from billing.bills.models import Bill
from billing.nightly.alerts import tell_of_failures
from billing.nightly.models import Night
from billing.nightly.operations import Step, run_night, start_night
from billing.runs.models import BillingRun
from billing.runs.operations import finish_run, plan_run
from config import tasks
from config.nightly import STEPS
from tariffs.common.roles import Role
from tests.builders import day, open_account, read, user
from tests.faults.office import let_time_pass
from tests.support.staff import signed_in

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("thumb")]
ON = day("2016-12-15")
DEADLOCK, DISK_FULL, SHUTDOWN = "40P01", "53100", "57P01"


@transaction.atomic
def database_error(code):
    with connection.cursor() as cursor:
        cursor.execute(f"DO $$ BEGIN RAISE 'sample' USING ERRCODE = '{code}'; END $$")


def meets(*codes):
    """A step that meets these errors, one at each try, and then works."""
    errors = list(codes)
    return lambda on: database_error(errors.pop(0)) if errors else "Done."


def due_account():
    account = open_account(opening=1000)
    read(account, ON, 2000)
    return account


def test_a_step_needs_only_earlier_steps():
    for index, step in enumerate(STEPS):
        assert set(step.needs) <= {earlier.name for earlier in STEPS[:index]}


def test_no_database_error_stops_the_rest_for_ever():
    steps = [
        Step("one deadlock", meets(DEADLOCK)),
        Step("always a deadlock", meets(*[DEADLOCK] * 9)),
        Step("full disk", meets(DISK_FULL)),
        Step("takes the server down", meets(*[SHUTDOWN] * 9)),
        Step("last", meets()),
    ]
    night = start_night(on=ON)
    for _ in range(3):
        with pytest.raises(OperationalError):
            run_night(night, steps)
    run_night(night, steps)

    assert [(step.succeeded, step.tries, step.report[:33]) for step in night.steps.all()] == [
        (True, 2, "Done."),
        (False, 3, "Given up after 3 tries, each cut "),
        (False, 1, "It failed unexpectedly (DiskFull)"),
        (False, 3, "Given up after 3 tries, each cut "),
        (True, 1, "Done."),
    ]


def test_a_lasting_database_error_holds_its_account_and_a_deadlock_holds_none(monkeypatch):
    _, broken = due_account(), due_account()
    codes = [DEADLOCK]

    def fail(book, drafted):
        if any(draft.account.id == broken.pk for draft in drafted):
            database_error(codes.pop() if codes else "54000")

    monkeypatch.setattr(drafts, "before_issue", [fail])
    run = plan_run(on=ON)
    with pytest.raises(OperationalError):
        finish_run(run)
    assert not run.holds.exists()
    finish_run(run)

    assert (Bill.objects.count(), run.holds.get().account) == (1, broken)


@time_machine.travel("2016-12-15 18:00Z")
def test_failed_drafts_spare_members_and_tell_the_supervisors_once(mailoutbox, django_capture_on_commit_callbacks):
    due_account()
    for role, name, active in (
        (Role.SUPERVISOR, "on", True),
        (Role.SUPERVISOR, "gone", False),
        (Role.CSR, "csr", True),
    ):
        User.objects.filter(pk=user(role).pk).update(email=f"{name}@example.com", is_active=active)
    steps = [replace(step, run=meets(DISK_FULL)) if step.name == "Draft payments" else step for step in STEPS]
    night = start_night(on=ON)
    with patch.object(tasks, "STEPS", steps), patch("billing.nightly.alerts.send_mail") as mail_server:
        mail_server.side_effect = SMTPServerDisconnected
        tasks.run_night(night.pk)
        tell_of_failures()
    assert (mail_server.call_count, Bill.objects.count()) == (1, 1)

    for minutes in (20, 40):
        with time_machine.travel(timezone.now() + timedelta(minutes=minutes)):
            tasks.sweep(timezone.now().isoformat())

    (email,) = mailoutbox
    assert email.to == ["on@example.com"]
    assert "Collections: Skipped, because “Draft payments” failed." in email.body
    clerk, failed = signed_in(Role.BILLING_CLERK), "Draft payments, Late charges, Settlement agreements, Collections."
    assert f"could not carry out: {failed}" in clerk.get(reverse("admin:index")).text
    assert "An email went to on@example.com" in clerk.get(night.get_absolute_url()).text
    with django_capture_on_commit_callbacks(execute=True):
        clerk.post(reverse("admin:run_night_again"))
    assert [each.state for each in Night.objects.all()] == ["Done", "Failed"]
    assert "could not carry out" not in clerk.get(reverse("admin:index")).text


@pytest.mark.parametrize(("name", "start"), [("night", start_night), ("run", plan_run)])
def test_a_stalled_job_shows_and_a_clerk_resumes_it(name, start, django_capture_on_commit_callbacks):
    due_account()
    job, clerk = start(on=ON), signed_in(Role.BILLING_CLERK)
    resume = reverse(f"admin:resume_{name}", args=[job.pk])
    assert clerk.post(resume).status_code == 409  # It has only just been handed out.
    let_time_pass()
    with job.attended():
        assert job.state == "Running"

    assert resume in clerk.get(job.get_absolute_url()).text
    assert "Stalled" in clerk.get(reverse(f"admin:billing_{job._meta.model_name}_changelist")).text
    assert f"{job} has stalled" in clerk.get(reverse("admin:index")).text
    with django_capture_on_commit_callbacks(execute=True):
        clerk.post(resume)

    job.refresh_from_db()
    assert (job.state, Bill.objects.count()) == ("Done", 1)


def test_the_sweep_resumes_a_run_unless_a_later_one_overtook_it(django_capture_on_commit_callbacks):
    due_account()
    old = plan_run(on=ON)
    let_time_pass()
    plan_run(on=ON, dry=True)
    assert old.state == "Stalled"
    plan_run(on=ON + timedelta(1))
    finish_run(old)  # As a message left in the queue would.
    let_time_pass()

    with django_capture_on_commit_callbacks(execute=True):
        tasks.sweep(timezone.now().isoformat())

    assert [run.state for run in BillingRun.objects.all()] == ["Done", "Done", "Overtaken"]
    assert Bill.objects.get().bill_date == ON + timedelta(1)
