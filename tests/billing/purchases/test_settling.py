from datetime import date, datetime
from decimal import Decimal

import pytest
from django.db.models import Sum
from django.urls import reverse

from billing.ledger.chart import GL
from billing.ledger.models import Posting
from billing.ledger.queries import balance
from billing.purchases import operations
from billing.purchases.models import AvoidedCost, Option
from billing.purchases.operations import CapacityTerms, SecondMeter
from billing.purchases.settling import cancel_from, settle_purchases
from members.checks.inactive import find_use_on_inactive_meters
from members.metering.models import Meter
from members.metering.operations import install_meter
from members.services.models import Service
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tariffs.queries import current_book
from tests.billing.net_metering.support import apply, approve, connect, peak
from tests.builders import assert_books_agree, bill, day, intervals, meter_of, read, set_figure
from tests.members.imports.support import imported
from tests.support.sites import START, serve
from tests.support.staff import confirm, signed_in

LATER = date(2026, 6, 1)


def sell(service, option=Option.ENERGY, kw=40, start=START, **terms):
    return operations.start_contract(
        service=service, option=option, kw=Decimal(kw), start=start, on=start, by=None, **terms
    )


def cost(month, peaks=()):
    """Five cents a kWh and $12 a kW."""
    figures = {"energy_cost": Decimal(500), "kwh": Decimal(10_000), "demand_cost": Decimal(1200), "kw": Decimal(100)}
    hours = [datetime(2026, month, n, 18, tzinfo=current_book().zone) for n in peaks]
    operations.enter_avoided_cost(month=date(2026, month, 1), peaks=hours, source="S", on=LATER, by=None, **figures)


def statements(contract):
    rows = contract.purchases.filter(cancelled=None).order_by("start")
    return [(str(each.end), each.kwh, str(each.net)) for each in rows]


def waiting(contract, on):
    settle_purchases(day(on))
    contract.refresh_from_db()
    return contract.waiting


def test_a_second_meter_is_settled_once_and_shows_on_the_next_bill(thumb):
    farm = serve("A")
    contract = sell(farm, meter=SecondMeter("G1", Decimal(10), 4, Decimal(9900)))
    assert waiting(contract, "2026-02-03") == ""
    assert "needs readings" in waiting(contract, "2026-02-04")
    read(Meter.objects.get(number="G1"), "2026-02-05", 200)  # Rolls over: 300 × 10 kWh.
    assert "avoided cost for January 2026" in waiting(contract, "2026-02-05")
    cost(1)
    assert settle_purchases(day("2026-02-06")) == "Statements of energy sold: 1. Contracts waiting: 0."
    assert settle_purchases(day("2026-02-06")) == "Statements of energy sold: 0. Contracts waiting: 0."
    assert statements(contract) == [("2026-02-05", 3000, "147.00")]  # $150.00 less $3.00
    assert "$147.00" in farm.account.notices.get().text

    set_figure("pscr", "0", "2026-02-01")
    read(farm, "2026-02-04", 500)
    issued = bill(farm.account, "2026-02-06")
    assert (issued.kwh, issued.other_charges) == (500, -147)
    assert find_use_on_inactive_meters(day("2026-02-06")).endswith(": 0.")

    cancel_from(purchase=contract.purchases.get(), reason="Misread", on=day("2026-02-07"), by=None)
    operations.read_meter(contract=contract, day=day("2026-02-05"), reading=Decimal(100), on=LATER, by=None)
    settle_purchases(day("2026-02-07"))
    assert statements(contract) == [("2026-02-05", 2000, "98.00")]
    assert balance(farm.account_id) == issued.total - 98
    assert_books_agree()


@pytest.mark.slow
def test_capacity_is_tested_at_the_peaks_from_intervals_and_paid_by_check(thumb):
    plant = serve("GS")
    terms = CapacityTerms(availability_percent=Decimal(90), capacity_percent=Decimal(80))
    with pytest.raises(Refusal, match="at least 48 months"):
        sell(plant, Option.CAPACITY, terms=terms, months=47)
    with pytest.raises(Refusal, match=r"100 kW or more.*Only a supervisor"):
        sell(plant, kw=100)
    contract = sell(plant, Option.CAPACITY, terms=terms, capacity_from=day("2026-02-01"), by_check=True)
    down = datetime(2026, 3, 17, 18, tzinfo=current_book().zone)
    intervals(plant, START, "2026-04-01", lambda at: 0 if at == down else 30, flow="received")
    cost(1)
    cost(2)
    assert "peaks of February 2026" in waiting(contract, "2026-04-01")
    with pytest.raises(Refusal, match="Give 4 weekly peaks"):
        cost(2, (3, 10, 17))
    cost(2, (3, 10, 17, 24))
    cost(3, (3, 10, 17, 24))
    assert waiting(contract, "2026-04-01") == ""
    # 28 days are 20,160 kWh: $1,008.00 less $20.16. In February that is also 28 kW × $8.64 = $241.92.
    # March has 743 hours, one of them idle at a peak: 22,260 kWh, $1,113.00 less $22.26.
    assert statements(contract) == [
        ("2026-02-01", 20_160, "987.84"),
        ("2026-03-01", 20_160, "1229.76"),
        ("2026-04-01", 22_260, "1090.74"),
    ]
    paid, kept = (
        Posting.objects.filter(**{s: GL.PAYABLE}).aggregate(n=Sum("amount"))["n"] for s in ("credit", "debit")
    )
    assert (balance(plant.account_id), paid - kept) == (0, Decimal("3308.34"))
    with pytest.raises(Refusal, match="runs until Feb 1, 2030"):
        operations.end_contract(contract=contract, end=LATER, on=LATER, by=None)
    assert_books_agree()


@pytest.mark.slow
def test_the_power_suppliers_purchase_is_charged_a_mill_to_the_end_of_service(cherryland):
    farm = serve("A", received=100)
    with pytest.raises(Refusal, match=r"not offered.*Cherryland, Sheet D-3\.01"):
        sell(farm)
    contract = sell(farm, Option.WHOLESALER)
    read(farm, "2026-03-04", 900, received=12_445)  # February's reading was missed.
    read(farm, "2026-03-20", 950, received=13_445)
    Service.objects.filter(pk=farm.pk).update(end="2026-03-20")
    assert waiting(contract, LATER) == ""
    assert statements(contract) == [("2026-03-04", 12_345, "-12.35"), ("2026-03-20", 1000, "-1.00")]
    assert balance(farm.account_id) == Decimal("13.35")
    assert_books_agree()


@pytest.mark.slow
def test_energy_is_never_both_sold_and_net_metered(thumb):
    with pytest.raises(Refusal, match="already credit"):
        sell(serve("A", riders=["NET"]))
    with pytest.raises(Refusal, match="already credit"):
        sell(serve("SB", phases=3))
    house = serve("A")
    with pytest.raises(Refusal, match="bills account"):
        sell(house, meter=SecondMeter(house.installations.get().meter.number))
    sell(house, kw=10)
    peak(40_000)
    with pytest.raises(Refusal, match="End it before net metering starts"):
        connect(approve(apply(house, 10)))


@pytest.mark.slow
def test_the_pages_with_an_imported_reading_an_exchange_and_a_period_by_hand(thumb, time_machine):
    time_machine.move_to(date(2026, 4, 10))
    farm, clerk = serve("A"), signed_in(Role.BILLING_CLERK)
    start = {"kw": "40", "start": START, "number": "G1", "reading": "0", "accepted": True}
    confirm(clerk, reverse("admin:start_sales_contract", args=[farm.account_id]), **start)
    contract = farm.sales_contracts.get()

    def task(name, *more, **entries):
        return confirm(clerk, reverse(f"admin:{name}", args=[farm.account_id, contract.pk, *more]), **entries)

    peaks = {f"peak_{n}": f"2026-01-{7 * n:02}T18:00" for n in (1, 2, 3, 4)}
    entries = {"month": "2026-01-01", "energy_cost": "500", "kwh": "10,000", "source": "Bill 1", **peaks}
    assert confirm(clerk, reverse("admin:enter_avoided_cost"), **entries) == {"Energy": "$0.05 a kWh"}
    assert AvoidedCost.objects.get().peaks[0].hour == 23  # In UTC.
    cost(2)
    task("set_sales_meter", day="2026-01-20", closing="400", number="G2", reading="50")
    imported("reads", "meter,date,reading\nG2,2026-02-04,650\n")
    assert "needs readings" in waiting(contract, "2026-04-10")
    task("settle_sales_by_hand", end="2026-03-04", kwh="800", basis="The inverter's log")
    assert statements(contract) == [("2026-02-04", 1000, "49.00"), ("2026-03-04", 800, "39.20")]
    task("cancel_purchase", contract.purchases.latest("pk").pk, reason="A reading came")
    task("read_sales_meter", day="2026-03-04", reading="1550")
    task("end_sales_contract", end="2026-03-04")
    assert (statements(contract)[1], waiting(contract, LATER)) == (("2026-03-04", 900, "44.10"), "")
    assert "replaces an earlier one" in " ".join(farm.account.notices.latest("pk").text.split())
    assert len(clerk.get(reverse("admin:generation_sales"), {"format": "csv"}).text.splitlines()) == 4
    assert "Generation sold" in clerk.get(farm.account.get_absolute_url()).text
    assert_books_agree()


@pytest.mark.slow
def test_a_sales_meter_is_taken_and_active_until_its_contract_ends(thumb):
    farm, old, other = serve("A"), serve("A"), serve("A")
    meter = meter_of(old)
    old.installations.update(end=day("2026-01-10"))
    contract = sell(farm, start=day("2026-01-10"), meter=SecondMeter(meter.number, Decimal(1), 5, Decimal(0)))
    read(meter, "2026-02-01", 900)
    assert find_use_on_inactive_meters(day("2026-02-02")).endswith(": 0.")
    with pytest.raises(Refusal, match=f"measures the energy sold on account {farm.account.number}"):
        install_meter(service=other, number=meter.number, on=day("2026-02-01"))

    operations.end_contract(contract=contract, end=day("2026-02-01"), on=day("2026-02-01"), by=None)
    assert find_use_on_inactive_meters(day("2026-02-02")).endswith(": 0.")
    read(meter, "2026-03-01", 950)
    assert find_use_on_inactive_meters(day("2026-03-02")).endswith(": 1.")
    assert install_meter(service=other, number=meter.number, on=day("2026-03-01")).meter == meter


def test_an_exchanged_second_meter_keeps_its_multiplier(thumb):
    farm, clerk = serve("A"), signed_in(Role.BILLING_CLERK)
    start = {"kw": "40", "start": START, "number": "G1", "reading": "0", "multiplier": "40", "accepted": True}
    confirm(clerk, reverse("admin:start_sales_contract", args=[farm.account_id]), **start)
    contract = farm.sales_contracts.get()
    page = reverse("admin:set_sales_meter", args=[farm.account_id, contract.pk])
    assert confirm(clerk, page, day="2026-01-20", closing="10", number="G2", reading="0")["Multiplier"] == "40"
    assert contract.meters.get(end=None).multiplier == 40
