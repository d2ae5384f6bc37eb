from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from billing.bills.cancel import cancel_from
from billing.bills.drafts import before_issue
from billing.late_charges.exemptions import protected_accounts
from billing.late_charges.models import LateCharge
from billing.late_charges.operations import charge_late_bills, waive_late_charge
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry
from billing.ledger.verify import disagreements
from billing.payments.corrections import return_payment
from tariffs.common.errors import RuleViolation
from tariffs.common.money import cents
from tariffs.common.roles import Role
from tariffs.rules.operations import change_rule
from tests.billing.payments.support import home, owes, pay, shop
from tests.builders import assert_books_agree, bill, day, open_account, read, serve, set_figure, user

pytestmark = pytest.mark.usefixtures("thumb")


def night(on):
    return charge_late_bills(day(on))


def charged(account):
    return [str(charge.amount) for charge in LateCharge.objects.filter(bill__account=account).order_by("bill")]


def test_each_schedule_charges_once_on_what_was_unpaid_when_the_due_date_ended(django_assert_num_queries):
    unpaid, part, on_the_day, a_day_late = home(), shop(), home(), home()
    pay(part, "33.53", "2017-01-05")
    pay(on_the_day, "210.09", "2017-01-05")
    pay(a_day_late, "210.09", "2017-01-06")
    assert night("2017-01-05") == "No bill became late."

    assert night("2017-01-12") == "Late charges made: 3, for $10.60. Exempt: 0."
    assert charged(unpaid) == charged(a_day_late) == ["4.04"]  # 2% of 210.09 - 8.04
    assert charged(part) == ["2.52"]  # 5% of 50.30, tax and all
    assert charged(on_the_day) == []
    charge = LateCharge.objects.get(bill__account=unpaid)
    assert charge.posting.date == day("2017-01-06")
    assert charge.basis == "2% of $202.05, net of taxes (Michigan R 460.125)."
    with django_assert_num_queries(1):
        night("2017-01-13")
    with pytest.raises(IntegrityError), transaction.atomic():
        LateCharge.objects.create(bill=charge.bill, date=charge.date, status="exempt", unpaid=1, amount=0)

    # The next bill's charge leaves out the first bill and its late charge.
    set_figure("pscr", 0, "2017-01-01")
    second = bill(unpaid, "2017-01-15", 2596)
    night("2017-02-07")
    assert charged(unpaid) == ["4.04", str(cents((second.total - second.tax) / 50))]
    assert_books_agree()
    LateCharge.objects.filter(pk=charge.pk).update(amount=5)
    assert disagreements() == [f"Bill {charge.bill.number}: its late charge is 5.00, but the ledger holds 4.04."]


def test_the_charge_follows_what_is_later_learned_about_the_due_date():
    account = shop()
    night("2017-01-06")
    assert owes(account) == "88.02"  # 5% of 83.83 is 4.19
    pay(account, "33.53", "2017-01-04", entered="2017-01-09")
    assert (charged(account), owes(account)) == (["2.52"], "52.82")
    rest = pay(account, "50.30", "2017-01-05", entered="2017-01-10")
    assert (LateCharge.objects.get().status, owes(account)) == ("undone", "0.00")
    return_payment(payment=rest, on=day("2017-01-12"), reason="Insufficient funds")
    assert (charged(account), owes(account)) == (["2.52"], "87.82")  # with the $35 fee

    cancel_from(bill=account.bills.get(), on=day("2017-01-13"), reason="Misread", by=None)
    assert (LateCharge.objects.get().status, owes(account)) == ("cancelled", "1.47")
    assert_books_agree()


def test_a_return_brings_on_a_charge_and_a_waiver_is_final():
    account = home()
    first, second = pay(account, "200", "2017-01-02"), pay(account, "10.09", "2017-01-02")
    night("2017-01-06")
    return_payment(payment=first, on=day("2017-01-09"), reason="Stopped")
    assert charged(account) == ["3.85"]  # 200 × 202.05 ÷ 210.09 × 2%
    waiver = {"charge": LateCharge.objects.get(), "on": day("2017-01-10"), "reason": "First time in ten years"}
    with pytest.raises(RuleViolation, match="Only a supervisor"):
        waive_late_charge(**waiver, by=user(Role.CSR))
    waive_late_charge(**waiver, by=user(Role.SUPERVISOR))
    return_payment(payment=second, on=day("2017-01-11"), reason="Stopped")
    assert (charged(account), owes(account)) == (["0.00"], "280.09")
    assert_books_agree()


def test_services_share_a_bill_and_a_second_meter_follows_its_base():
    farm, works = open_account("A"), open_account("GS", residential=False)
    read(serve(farm, "GS", residential=False), "2016-12-15", 587)
    assert str(bill(farm, "2016-12-15", 1596).total) == "293.92"
    pay(farm, "146.96", "2017-01-05")
    read(serve(works, "DF", residential=False), "2016-12-15", 1000)
    both = bill(works, "2016-12-15", 587)
    night("2017-01-06")
    assert charged(farm) == ["4.12"]  # half of (2% of 202.05 + 5% of 83.83)
    assert charged(works) == [str(cents(both.total / 20))]


def test_standby_service_has_its_own_percentage():
    plant = open_account("LGS", residential=False, dials=7)
    service = plant.services.get()
    service.supply_statuses.create(supply="default", start=service.start)
    service.figures.create(name="standby_cost", month=day("2016-12-01"), value=9000)
    bill(plant, "2016-12-15", 100_000, kw=1000)
    night("2017-01-06")
    # 2% of 9,000 + 1,000 for standby, and 5% of 10,000 + 950 + 3,260 + 246.53 EO + 0.96 LIEAF. Both are net of tax.
    assert charged(plant) == ["922.87"]
    assert "2% of $10,000.00, net of taxes (Thumb, Section E, Schedule RASS)" in LateCharge.objects.get().basis


def test_the_state_spares_homes_that_are_estimated_or_protected(monkeypatch):
    protected, protected_shop = home(), shop()
    estimated, estimated_shop = open_account("A"), open_account("GS", residential=False)
    bill(estimated, "2016-12-15", 1596, kind="estimate")
    bill(estimated_shop, "2016-12-15", 587, kind="estimate")
    covered = {protected.pk, protected_shop.pk}
    monkeypatch.setattr(protected_accounts, "_registered", [(50, lambda ids, on: covered & set(ids))])
    assert night("2017-01-06") == "Late charges made: 2, for $8.38. Exempt: 2."
    assert owes(protected) == owes(estimated) == "210.09"
    assert "estimated" in estimated.bills.get().late_charge.basis


@pytest.mark.parametrize(("on_budget_bills", "expected"), [(True, "2.89"), (False, "0.00")])
def test_a_budget_bill_is_charged_on_its_amount_and_not_on_an_installment(monkeypatch, on_budget_bills, expected):
    def plans(book, drafts):
        [draft] = drafts
        row = Entry(draft.account.id, draft.bill_date, Kind.BUDGET, "Plan", GL.RECEIVABLE, GL.CONVERSION, Decimal(40))
        draft.adjustments += [row._replace(amount=Decimal("-60.09")), row._replace(kind=Kind.AGREEMENT)]

    monkeypatch.setattr(before_issue, "_registered", [(50, plans)])
    if not on_budget_bills:
        change_rule(key="late_charges.on_budget_bills", value=False, start=day("2017-01-01"), source="Board")
    account = home()
    night("2017-01-06")
    assert charged(account) == [expected]  # 150 × 202.05 ÷ 210.09 × 2%
