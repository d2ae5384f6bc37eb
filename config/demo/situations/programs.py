from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from billing.green_power.operations import add_lot
from billing.net_metering import operations as net_metering
from billing.net_metering.models import NetMeteringApplication, Resource, Sizing
from billing.net_metering.queries import largest_allowed, unsized
from billing.net_metering.sizing import Needs
from billing.purchases import operations as sales
from billing.purchases.models import Option
from billing.purchases.queries import options_offered
from config.demo.coop import Coop, situation
from members.accounts.models import Account
from members.availability.programs import green_riders, net_metering_riders
from members.rate_changes.dates import period_starts
from tariffs.common.days import add_months

_PEAK_KW = Decimal(42_000)


def _apply(coop: Coop, account: Account, kw: str, on: date) -> NetMeteringApplication:
    yearly_kwh = Decimal(kw) * 1200
    return net_metering.apply(
        service=coop.service(account),
        units=[net_metering.Unit(Resource.SOLAR, Decimal(kw), yearly_kwh)],
        needs=Needs(Sizing.AGREED, yearly_kwh + 900, "Sample: past use, with a heat pump to come"),
        on=on,
        by=coop.staff,
    )


@situation
def net_metering_applications(coop: Coop) -> Iterator[date]:
    if not net_metering_riders(coop.book):
        return
    connected, waiting = coop.home(), coop.home()
    yield (on := coop.days_ago(130))
    for enrollment in unsized(on):
        kw = largest_allowed(enrollment.rider.code, on) * Decimal("0.42")
        net_metering.record_size(service=enrollment.service, kw=kw, on=on, by=coop.staff)
    net_metering.enter_peak(year=on.year - 1, kw=_PEAK_KW, source="Sample", on=on, by=coop.staff)
    application = _apply(coop, connected, "7.6", on)

    yield (on := coop.days_ago(122))
    net_metering.enter_peak(year=on.year - 1, kw=_PEAK_KW, source="Sample", on=on, by=coop.staff)
    net_metering.approve(application=application, conditions="A lockable disconnect switch.", on=on, by=coop.staff)

    yield (on := coop.days_ago(90))
    start = period_starts(coop.service(connected), on)[-1]
    net_metering.connect(
        application=application, inspected=on, inspector="Sample County", start=start, on=on, by=coop.staff
    )
    coop.show(connected, "Net metering, from the application to the first credit")

    yield (on := coop.days_ago(4))
    net_metering.enter_peak(year=coop.today.year - 1, kw=_PEAK_KW, source="Sample", on=coop.today, by=coop.staff)
    _apply(coop, waiting, "11.4", on)
    coop.show(waiting, "A net metering application to review")


@situation
def green_certificates(coop: Coop) -> Iterator[date]:
    if green_riders(coop.book):
        yield (on := coop.days_ago(360))
        lot = {"facility": "Sample Wind Farm", "serials": "SAMPLE-0001 to 0060"}
        add_lot(received=on, count=60, each=Decimal("24.50"), on=on, by=coop.staff, **lot)


@situation
def a_generator_that_sells(coop: Coop) -> Iterator[date]:
    account = coop.business()
    yield (start := coop.read_date(account, ago=5))
    option = options_offered(coop.book.rules.on(start))[0]
    contract = sales.start_contract(
        service=coop.service(account),
        option=option,
        kw=Decimal(40),
        start=start,
        meter=sales.SecondMeter("G90001", dials=6, reading=Decimal(0)),
        on=start,
        by=coop.staff,
    )
    coop.show(account, "Sells a generator's output")
    reading = Decimal(0)
    for ago, kwh in zip(range(4, -1, -1), (6120, 7485, 5310, 8044, 6921), strict=True):
        yield (on := coop.read_date(account, ago=ago))
        reading += kwh
        sales.read_meter(contract=contract, day=on, reading=reading, on=on, by=coop.staff)
        if option == Option.ENERGY:
            month = add_months(on.replace(day=1), -1)
            cost = Decimal(171_000 + 2_350 * ago)
            sales.enter_avoided_cost(
                month=month, energy_cost=cost, kwh=Decimal(3_600_000), source="Sample", on=on, by=coop.staff
            )
