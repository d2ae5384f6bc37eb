"""What staff look at once a year, or less often."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from billing.closing.journal import credited
from billing.closing.periods import Books
from billing.energy_optimization.operations import enter_cost
from billing.lamps.operations import replace_lamp, yard_lights
from billing.ledger.chart import GL
from config.demo.coop import MONTHS, Coop, situation
from config.demo.files import import_rows
from members.accounts.models import Account
from members.metering.models import ReadKind
from members.metering.operations import record_read
from members.metering.values import Reading
from tariffs.common.days import add_months
from tariffs.common.money import cents
from tariffs.rating.timing import MONTHS_A_YEAR

# What the program cost in turn, as a part of what the month's surcharge brought in.
_SPENT = ("0.6", "1.3", "0.9")


@situation
def energy_optimization_costs(coop: Coop) -> Iterator[date]:
    yield (on := coop.today)
    books = Books(on)
    for ago in range(MONTHS_A_YEAR, 0, -1):
        month = add_months(on.replace(day=1), -ago)
        if cost := cents(credited(books.period(month), GL.ENERGY_OPTIMIZATION) * Decimal(_SPENT[ago % len(_SPENT)])):
            enter_cost(day=month.replace(day=25), description="Sample rebates", amount=cost, on=on, by=coop.staff)


@situation
def a_seasonal_service_in_use_all_year(coop: Coop) -> Iterator[date]:
    """Only the member ever reads its meter, so a yearly read falls due as well."""
    book, limits = coop.book, coop.book.rules.on(coop.today).rates
    yearly_kwh, of_homes = limits.seasonal_home_kwh or limits.low_use_kwh, bool(limits.seasonal_home_kwh)
    fitting = (
        row
        for row in coop.population.rows
        if book.schedule(row["schedule"]).on(coop.today).seasonal and row["start_read"] != ""
        if book.schedule(row["schedule"]).residential == of_homes
    )
    if not yearly_kwh or not (row := next(fitting, None)):
        return
    account, monthly_kwh = Account.objects.get(number=row["account"]), yearly_kwh // 8
    service, place = coop.service(account), {"account": row["account"], "meter": row["meter"], "kwh": monthly_kwh}
    history = [
        {**place, "start": add_months(service.start, -ago), "end": add_months(service.start, 1 - ago)}
        for ago in range(MONTHS_A_YEAR, 0, -1)
    ]
    import_rows(coop, "history", "sample-history.csv", history)
    coop.show(account, "Seasonal, but used all year and read only by the member")
    meter = service.installations.get().meter
    for month in range(1, MONTHS + 1):
        yield (on := coop.read_date(account, ago=MONTHS - month))
        shown = Decimal((row["start_read"] + month * monthly_kwh) % 10 ** row["dials"])
        record_read(meter=meter, reading=Reading(on, shown, kind=ReadKind.MEMBER), origin="Sample card")


@situation
def a_second_lamp(coop: Coop) -> Iterator[date]:
    on = coop.days_ago(200)
    lit = Account.objects.filter(services__lights__isnull=False).order_by("-pk")
    if not (light := next((light for account in lit for light in yard_lights(account, on)), None)):
        return
    for day in (on, coop.days_ago(6)):
        yield day
        replace_lamp(light=light, fixture=1, day=day, labor=Decimal(45), materials=Decimal(18), on=day, by=coop.staff)
    coop.show(light.service.account, "A yard light's free lamp, and a second one at cost")
