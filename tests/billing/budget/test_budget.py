from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse

from billing.budget import amounts
from billing.budget.models import BudgetBill, Ending
from billing.budget.operations import change_amount, defer_year_end, enroll, leave, refund_year_end, stay
from billing.budget.queries import open_plan
from billing.ledger.chart import GL
from billing.ledger.queries import balance
from billing.plans.costs import Cost, History
from billing.runs.billing import bill_accounts
from members.metering.models import UsagePeriod
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.money import cents
from tariffs.common.roles import Role
from tariffs.queries import current_book
from tariffs.rules.operations import change_rule
from tests.billing.plans.scene import D, Home, beside, converted, owe, pay, texts
from tests.builders import assert_books_agree, confirm, day, read, service_of, try_billing, user

pytestmark = pytest.mark.usefixtures("thumb")
START = day("2016-11-16")


def on_budget(amount="150", **service):
    home = Home(**service)
    enroll(account=home.account, amount=D(amount), on=START, by=None)
    return home


def asks(issued):
    return issued.total + issued.adjustments


def figures(account):
    rows = BudgetBill.objects.filter(plan__account=account, bill__cancellation=None).order_by("pk")
    return list(rows.values_list("year", "month", "amount", "asked", "settled", "balance", "missed"))


def test_the_amount_is_cost_per_day_times_thirty_and_reviews_leave_a_month_of_slack():
    def rules():
        return current_book().rules.on(START).budget

    year = History({1: [Cost(day("2015-11-15"), day("2016-11-14"), D(1825))]})
    assert amounts.yearly_amount(year, rules()) == 150
    change_rule(key="budget.rate_multiplier", value=D("1.04"), start=START, source="Sample resolution")
    assert amounts.yearly_amount(year, rules()) == 156
    reviewed = [amounts.reviewed(D(100), D(owed), 7, rules()) for owed in ("800", "800.01", "600", "599.99", "-5")]
    assert reviewed == [100, D("114.29"), 100, D("85.71"), 0]

    winter, summer = (
        Cost(day("2016-01-01"), day("2016-01-31"), D(300)),
        Cost(day("2016-07-01"), day("2016-07-31"), D(60)),
    )
    assert History({1: [winter, summer]}).forecast(day("2017-01-21"), day("2017-02-10")) == 10 * 10 + 10 * 6


def test_a_budget_year_is_reviewed_settled_and_the_same_when_rebilled():
    home = on_budget("100")
    first = home.month()
    assert asks(first) == 100 == first.amount_due
    assert balance(home.account.pk, GL.BUDGET_DEFERRED) == first.total - 100
    assert (
        f"actual charges of ${first.total}. Running difference: ${first.total - 100} owed by you" in first.messages[0]
    )

    for _ in range(5):
        sixth = home.month()
    # Six months cost this much over 181 days, and the 184 days left are expected to cost the same each.
    so_far = sum(each.total for each in home.bills)
    raised = cents((so_far - 500 + so_far / 181 * 184) / 7)
    assert [asks(each) for each in home.bills] == [100] * 5 + [raised]
    assert f"from $100.00 to ${raised}, starting with this bill" in sixth.messages[1]
    for kwh in (1000, 1000, 1000, 1000, 1000, 1800):
        last = home.month(kwh, paid=kwh == 1000)
    assert [asks(each) for each in home.bills[6:11]] == [raised] * 5
    year = sum(each.total for each in home.bills)
    assert sum(map(asks, home.bills)) == year
    assert balance(home.account.pk, GL.BUDGET_DEFERRED) == 0
    renewed = cents(year / 365 * 30)
    assert [
        f"changes to ${amount}" in notice.subject
        for amount, notice in zip(
            (raised, renewed), home.account.notices.filter(kind="budget_change").order_by("pk"), strict=True
        )
    ] == [True, True]

    before, owed = figures(home.account), balance(home.account.pk)
    home.rebill(home.bills[4], "2017-11-16")
    assert (figures(home.account), balance(home.account.pk)) == (before, owed)

    with pytest.raises(Refusal, match=r"only if it is over \$10\.00"):
        refund_year_end(account=home.account, on=day("2017-11-17"), by=None)
    agreement = defer_year_end(account=home.account, installments=2, on=day("2017-11-17"), by=None)
    assert (agreement.amount, balance(home.account.pk)) == (asks(last) - raised, raised)
    pay(home.account, "2017-11-20")
    following = home.month()
    assert (following.budget.year, following.budget.month, following.budget.asked) == (2, 1, renewed)
    assert "Agreement installment 1 of 2" in beside(following)
    assert_books_agree()


@pytest.mark.parametrize("credit", ["10.00", "10.01"])
def test_a_converted_plan_ends_its_year_and_a_credit_over_ten_dollars_is_refunded(credit):
    actual = Home().month().total
    home = converted(budget_amount=actual, budget_month=11, budget_difference=f"({credit})")
    last = home.month(paid=False)
    assert beside(last) == {"Budget year's credit": f"-{credit}"}
    assert ("refunded" in last.messages[1]) == (credit == "10.01")
    if credit == "10.01":
        assert refund_year_end(account=home.account, on=last.bill_date, by=None) == D(credit)
        assert (balance(home.account.pk), balance(home.account.pk, GL.PAYABLE)) == (actual, -D(credit))
    with pytest.raises(Refusal, match=r"done once|over \$10"):
        refund_year_end(account=home.account, on=last.bill_date, by=None)
    assert_books_agree()


def test_a_missed_payment_brings_a_warning_and_a_second_ends_the_plan():
    home = on_budget()
    home.month(paid=False)
    assert "not received your last budget payment" in home.month().messages[1]
    assert len(home.month(paid=False).messages) == 1
    home.month(paid=False)
    last = home.month(paid=False)
    assert "because payments were missed" in last.messages[0]
    assert sum(map(asks, home.bills)) == sum(each.total for each in home.bills)

    before = figures(home.account)
    home.rebill(home.bills[2], "2017-04-20")
    assert figures(home.account) == before
    assert home.account.budget_plans.get().outcome == Ending.REMOVED
    assert_books_agree()


def test_off_cycle_and_catch_up_bills_ask_for_one_amount_a_month():
    home = on_budget()
    home.month()
    read(home.account, "2016-12-27", 1400)
    [between] = bill_accounts([home.account.pk], on=day("2016-12-27"), through=day("2016-12-27")).bills
    assert between.adjusted == -between.total < 0
    for ahead in range(3):
        read(home.account, add_months(day("2017-01-15"), ahead), 2000 + 1000 * ahead)
    caught_up, _ = try_billing(home.account, "2017-03-15")
    assert [(each.budget.month, asks(each), each.budget.missed) for each in caught_up] == [
        (n, 150, 0) for n in (2, 3, 4)
    ]
    assert_books_agree()


def test_a_rebill_of_the_few_days_before_a_disconnection_stays_on_the_plan():
    home = on_budget()
    service_of(home.account).disconnections.create(start=day("2016-11-17"), ground="request")
    read(home.account, "2016-11-17", 60)
    [short], _ = try_billing(home.account, "2016-12-15")

    [again] = home.rebill(short, "2016-12-20")

    assert (asks(short), asks(again)) == (150, 150)
    assert_books_agree()


def test_changing_leaving_and_rejoining_survive_a_rebill():
    home = Home()
    account = home.account
    home.month()
    plan = enroll(account=account, on=day("2017-01-06"), by=None)
    assert plan.amount == home.bills[0].total  # One bill, of 30 days.
    home.month()
    with pytest.raises(Refusal, match="at least the figured one"):
        change_amount(account=account, amount=D(50), reason="Asked", on=day("2017-02-07"), by=None)
    change_amount(account=account, amount=D(200), reason="New heater", on=day("2017-02-07"), by=None)
    leave(account=account, on=day("2017-02-07"))
    stay(account=account)
    assert asks(home.month()) == 200
    credit = leave(account=account, on=day("2017-03-09")).balance
    assert beside(home.month()) == {"Budget plan's credit": str(credit)}
    enroll(account=account, amount=D(300), on=day("2017-04-06"), by=None)
    home.month()
    final = home.stop("2017-05-10")
    assert beside(final) == {"Budget plan's credit": str(home.bills[-1].total - 300)}

    again = home.rebill(home.bills[0], "2017-05-12")
    assert list(map(asks, again)) == list(map(asks, [*home.bills, final]))
    assert [each.outcome for each in account.budget_plans.order_by("pk")] == [Ending.LEFT, Ending.FINAL]
    assert_books_agree()


def test_who_may_enroll():
    terms = {"amount": D(90), "on": START, "by": None}
    with pytest.raises(Refusal, match="year-round"):
        enroll(account=Home("A-S").account, **terms)
    shop = Home("SGS", residential=False).account
    with pytest.raises(Refusal, match="living quarters"):
        enroll(account=shop, **terms)
    enroll(account=shop, living_quarters=True, **terms)
    with pytest.raises(Refusal, match="already"):
        enroll(account=shop, living_quarters=True, **terms)

    home = Home()
    with pytest.raises(Refusal, match="Enter an estimate"):
        enroll(account=home.account, on=START, by=None)
    owe(home.account, "80", "2016-11-15")
    with pytest.raises(Refusal, match="settlement agreement"):
        enroll(account=home.account, **terms)
    enroll(account=home.account, arrears_installments=4, **terms)
    assert home.month().amount_due == 110


@time_machine.travel("2016-12-16 12:00")
def test_use_from_the_previous_system_is_priced_and_the_desk_tasks_work(client):
    priced = Home().month().total
    home = Home()
    service, start = service_of(home.account), day("2016-11-15")
    UsagePeriod.objects.create(
        service=service, start=start - timedelta(30), end=start, month=start.replace(day=1), kwh=1000
    )
    client.force_login(user(Role.CSR))
    for task, data, shown in (
        ("enroll_in_budget", {}, f"${priced} over 30 days"),
        ("change_budget_amount", {"amount": "175", "reason": "Asked"}, "→ $175.00"),
        ("leave_budget", {}, "Added to the next bill"),
    ):
        assert shown in confirm(client, reverse(f"admin:{task}", args=[home.account.pk]), data).content.decode()
    assert open_plan(home.account) is None
    assert "bills of the year: 6, 9, 12" in texts(home.account, "budget_enrolled")[0]


@pytest.mark.slow
def test_the_list_gives_the_amount_of_the_next_bill(client):
    home = on_budget()
    issued = home.month()
    change_amount(account=home.account, amount=D(175), reason="Sample", on=day("2016-12-20"), by=None)
    client.force_login(user(Role.CSR))
    listed, ended = (
        client.get(reverse("admin:billing_budgetplan_changelist"), {"status": status}).text
        for status in ("open", "ended")
    )
    assert all(text in listed for text in ("$175.00", f"${150 - issued.total} owed to the member", "Month 1 billed"))
    assert "$175.00" not in ended
