"""Two suppliers, and large members at each stage of retail access."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from decimal import Decimal

from billing.figures.operations import enter_service_figure
from config.demo.coop import MONTHS, Coop, situation
from members.accounts.models import Account
from members.metering.operations import record_read
from members.metering.values import Reading
from retail_access.consents.operations import authorize, record_agreement, record_interval_meters
from retail_access.disputes.operations import open_dispute
from retail_access.suppliers.models import Supplier
from retail_access.switching.models import Status, SupplyRequest
from retail_access.switching.operations import submit_drop, submit_switch
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.rating.values import Supply

SUPPLIERS = NORTH, SOUTH = ("Sample Energy North", "Sample Power South")
_HOURS_A_DAY = 14
_STANDBY_PRICE = Decimal("0.058")


def _supplier(coop: Coop, name: str) -> Supplier:
    number = SUPPLIERS.index(name) + 1
    ready = dict.fromkeys(("licensed_on", "agreement_on", "tested_on"), add_months(coop.today, -MONTHS - 2))
    facts = {"license_number": f"SAMPLE-{number}", "email": f"supplier{number}@example.com", **ready}
    return Supplier.objects.get_or_create(name=name, defaults=facts)[0]


class Plant:
    """A member whose demand is above both the least for retail access and any capped band."""

    def __init__(self, coop: Coop) -> None:
        self.coop = coop
        self.account = Account.objects.get(number=coop.population.spare_plants.pop(0))
        self.service = coop.service(self.account)
        terms = coop.book.rules.on(coop.today).retail_access
        self.kw = max(terms.minimum_kw, terms.cap_below_kw) * Decimal("1.2")
        start = self.service.start
        record_agreement(account=self.account, signed=start, document="Sample file", on=start, by=coop.staff)
        record_interval_meters(account=self.account, on=start)

    def live(self, events: dict[int, Callable[[date], object]]) -> Iterator[date]:
        """`events` happen the day after the read that many months back."""
        for ago in reversed(range(MONTHS)):
            yield (on := self.coop.read_date(self.account, ago))
            self._read(on)
            if ago in events:
                yield (on := min(on + timedelta(1), self.coop.today))
                events[ago](on)

    def authorize(self, name: str, on: date) -> None:
        supplier = _supplier(self.coop, name)
        authorize(account=self.account, supplier=supplier, signed=on, document="Sample file", on=on, by=self.coop.staff)

    def ask(self, name: str, on: date) -> SupplyRequest:
        signed = on - timedelta(self.coop.book.rules.on(on).retail_access.rescission_days + 1)
        supplier = _supplier(self.coop, name)
        return submit_switch(supplier=supplier, account_number=self.account.number, signed_on=signed, on=on)

    def switch(self, name: str, on: date) -> None:
        self.authorize(name, on)
        _expect_pending(self.ask(name, on))

    def drop(self, name: str, on: date) -> None:
        _expect_pending(submit_drop(supplier=_supplier(self.coop, name), account_number=self.account.number, on=on))

    def _read(self, on: date) -> None:
        installed = self.service.installations.get()
        meter, kw = installed.meter, self.kw * (100 + on.month % 4 * 3) / 100
        before = meter.reads.latest("date")
        kwh = kw * _HOURS_A_DAY * (on - before.date).days
        shown = (before.reading + kwh // installed.multiplier) % 10 ** (meter.dials or 9)
        record_read(meter=meter, reading=Reading(on, shown, kw=round(kw / installed.multiplier, 2)), origin="Sample")
        if self.service.supply_statuses.on(before.date).filter(supply=Supply.DEFAULT).exists():
            cost = round(kwh * _STANDBY_PRICE, 2)
            entry = {"code": "standby_cost", "source": "Sample value"}
            enter_service_figure(service=self.service, month=on.replace(day=1), value=cost, by=self.coop.staff, **entry)


def _expect_pending(request: SupplyRequest) -> None:
    if request.status != Status.PENDING:
        raise Refusal(
            f"A sample request was denied. {' '.join(f'{each} {each.detail}' for each in request.reasons.all())}"
        )


def _eligible(plant: Plant, what: str) -> Iterator[date]:
    yield from plant.live({1: lambda on: plant.authorize(NORTH, on)})
    plant.coop.show(plant.account, what)


@situation
def eligible(coop: Coop) -> Iterator[date]:
    yield from _eligible(Plant(coop), "Eligible to switch to a supplier")


@situation
def also_eligible(coop: Coop) -> Iterator[date]:
    yield from _eligible(Plant(coop), "Eligible to switch: a second plant to try")


@situation
def switched(coop: Coop) -> Iterator[date]:
    plant = Plant(coop)
    yield from plant.live({7: lambda on: plant.switch(NORTH, on)})
    coop.show(plant.account, "Switched to a supplier")


@situation
def pending(coop: Coop) -> Iterator[date]:
    plant = Plant(coop)
    yield from plant.live({0: lambda on: plant.switch(SOUTH, on)})
    yield coop.today
    plant.ask(NORTH, coop.today)
    coop.show(plant.account, "A pending switch, and a second supplier that came too late")


@situation
def default_service(coop: Coop) -> Iterator[date]:
    plant = Plant(coop)
    yield from plant.live({10: lambda on: plant.switch(SOUTH, on), 3: lambda on: plant.drop(SOUTH, on)})
    coop.show(plant.account, "Dropped by its supplier, and on default service")


@situation
def dispute(coop: Coop) -> Iterator[date]:
    yield (on := coop.days_ago(2))
    open_dispute(
        supplier=_supplier(coop, SOUTH),
        subject="Sample: late meter data",
        statement="Sample: last month's meter data reached us after our settlement had closed.",
        proposed_resolution="Sample: send it within two business days of each read.",
        on=on,
    )
