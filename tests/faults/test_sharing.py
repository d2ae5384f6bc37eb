"""Several processes at work on the same accounts."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from django.db import connection
from django.db.models import Sum

from billing.bills.models import Bill
from billing.corrections.models import Reason
from billing.corrections.rebill import rebill
from billing.ledger.queries import balances
from billing.nightly.models import Night
from billing.payments.operations import receive_payment
from billing.runs.models import BillingRun
from billing.runs.queries import shares
from members.accounts.models import Account
from tariffs.common.roles import Role
from tests.builders import user
from tests.faults.office import (
    ACCOUNTS,
    DUE,
    LAST_BILLED,
    assert_all_is_well,
    assert_the_night_was_whole,
    chunk_accounts,
    let_time_pass,
    until,
    waiting_behind,
)

pytestmark = pytest.mark.slow
A_BILL = Decimal("136.66")  # 1,000 kWh on Thumb's schedule A.


def test_two_workers_share_a_run(office):
    names = {worker.ready() for worker in [office.worker(), office.worker()]}
    first, second = office.lock_chunk(0), office.lock_chunk(1)
    command = office.start("run_billing", "--date", DUE)

    until(lambda: first.waiters() and second.waiters())  # Each has one process, so both are in a chunk at once.
    first.release()
    second.release()

    assert f"Accounts billed: {ACCOUNTS}," in command.succeeds()
    run = BillingRun.objects.get()
    until(lambda: not BillingRun.objects.unfinished().exists())
    assert len(names) == 2
    assert {share["worker"] for share in shares(run)} == names
    assert all(run.started_at < chunk.billed_at for chunk in run.chunks.all())
    assert Bill.objects.filter(run=run).aggregate(total=Sum("total"))["total"] == ACCOUNTS * A_BILL
    assert not (office.meterbook.home / "servers/postgres").exists()
    assert_all_is_well()


def test_two_nightly_runs_at_once(office):
    gate = office.lock_chunk(2)
    commands = [office.start("nightly", "--date", DUE) for _ in range(2)]
    held = office.stop_in_mid_chunk(gate)

    until(lambda: waiting_behind(*held.waiters()))
    let_time_pass()
    assert [night.state for night in Night.objects.all()] == ["Running", "Running"]
    held.release()

    outputs = "".join(command.succeeds() for command in commands)
    assert f"Accounts billed: {ACCOUNTS}," in outputs
    assert "Accounts billed: 0," in outputs
    assert_the_night_was_whole()


def test_payments_and_rebills_during_a_run(office):
    supervisor, in_hand, to_come = user(Role.SUPERVISOR), chunk_accounts(2), chunk_accounts(4)

    def pay(account):
        receive_payment(account=account, amount=Decimal(100), on=DUE)

    def rebill_december(account):
        section = Bill.objects.get(account=account, end=LAST_BILLED).sections.get()
        rebill(section=section, reason=Reason.BILLING_ERROR, on=DUE, by=supervisor)

    def at_another_desk(task, account):
        try:
            task(account)
        finally:
            connection.close()

    gate = office.lock_chunk(2)
    command = office.start("run_billing", "--date", DUE)
    held = office.stop_in_mid_chunk(gate)
    pay(to_come[0])
    rebill_december(to_come[1])
    with ThreadPoolExecutor() as desks:
        try:
            tasks = [
                desks.submit(at_another_desk, *each) for each in zip((pay, rebill_december), in_hand[:2], strict=True)
            ]
            until(lambda: len(waiting_behind(*held.waiters())) == 2)
        finally:
            held.release()
    for task in tasks:
        task.result()
    command.succeeds()

    # The rebill that waited also replaced the January bill that it waited for.
    assert_all_is_well(rebilled=3)
    paid = {in_hand[0].pk, to_come[0].pk}
    ids = list(Account.objects.values_list("pk", flat=True))
    assert dict(balances(ids)) == {pk: 2 * A_BILL - (100 if pk in paid else 0) for pk in ids}
