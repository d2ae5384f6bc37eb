"""Short ways to set a scene with the real operations. Dates may be written "2016-12-15", and numbers as text."""

from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from itertools import count, groupby

from django.contrib.auth.models import Group, User

from billing.bills.models import Bill
from billing.ledger.verify import disagreements
from billing.runs.billing import bill_accounts
from config.roles import install_roles
from members.accounts.models import Account, Member, Premises
from members.accounts.search import refresh_search
from members.metering.models import IntervalDay, Meter
from members.metering.operations import install_meter, record_read
from members.metering.values import Reading
from members.services.models import Cycle, Light, RiderEnrollment
from members.services.operations import add_service
from tariffs.catalog.models import LightType, Rider, Schedule
from tariffs.common.days import add_months
from tariffs.figures.models import Figure, MonthlyFigure
from tariffs.queries import current_book

_numbers = count(1)


def day(text):
    return date.fromisoformat(text) if isinstance(text, str) else text


def number(value):
    return None if value is None else Decimal(str(value))


def open_account(schedule="A", *, start="2016-11-15", name="Sample Member", email="", **service):
    """An account with one service. It counts as converted unless `converted=False`, so its first bill is regular."""
    n = next(_numbers)
    place = {"address": f"{n} Example Rd", "city": "Ubly", "state": "MI", "zip": "48475"}
    member = Member.objects.create(number=f"{n:07d}", name=name, email=email)
    account = Account.objects.create(number=f"{n:07d}", member=member, opened=day(start), **place)
    serve(account, schedule, start=start, premises=Premises.objects.create(**place), **service)
    return account


def serve(
    account,
    schedule,
    *,
    start="2016-11-15",
    premises=None,
    read_day=None,
    opening=0,
    received=None,
    multiplier=1,
    dials=5,
    lights=None,
    riders=(),
    **facts,
):
    """Add a service, by default at the account's first premises. `lights` maps codes to counts, and has no meter."""
    start = day(start)
    service = add_service(
        account=account,
        premises=premises or service_of(account).premises,
        cycle=Cycle.objects.get_or_create(read_day=read_day or start.day)[0],
        schedule=Schedule.objects.get(code=schedule),
        on=start,
        **{"converted": True, **facts},
    )
    for code, fixtures in (lights or {}).items():
        Light.objects.create(service=service, type=LightType.objects.get(code=code), count=fixtures, start=start)
    for rider in riders:
        code, _, option = rider.partition(":")
        RiderEnrollment.objects.create(service=service, rider=Rider.objects.get(code=code), option=option, start=start)
    if not lights:
        install_meter(
            service=service,
            number=f"M{next(_numbers):07d}",
            on=start,
            multiplier=number(multiplier),
            dials=dials,
            opening=None if opening is None else Reading(start, number(opening), number(received)),
        )
    refresh_search([account.pk])
    return service


def service_of(account):
    return account.services.earliest("pk")


def meter_of(owner):
    """The latest meter of a service, or of an account's first service."""
    if isinstance(owner, Meter):
        return owner
    service = service_of(owner) if isinstance(owner, Account) else owner
    return service.installations.latest("pk").meter


def read(owner, on, reading, *, kind="actual", **registers):
    figures = {name: number(value) for name, value in registers.items()}
    entered = Reading(day(on), number(reading), kind=kind, **figures)
    return record_read(meter=meter_of(owner), reading=entered, origin="Sample")


def intervals(owner, start, end, kwh, *, minutes=60, flow="delivered"):
    """Store intervals for the local days from `start` to `end`. `kwh(local_time)` gives each, or None for a gap."""
    zone, step, meter = current_book().zone, timedelta(minutes=minutes), meter_of(owner)
    first, last = (datetime.combine(day(each), time(), zone).astimezone(UTC) for each in (start, end))
    moments = [first + step * index for index in range((last - first) // step)]
    for utc_day, group in groupby(moments, key=datetime.date):
        blank = {"values": [None] * (timedelta(1) // step)}
        row = IntervalDay.objects.get_or_create(
            meter=meter, flow=flow, day=utc_day, seconds=step.seconds, defaults=blank
        )[0]
        for moment in group:
            value = number(kwh(moment.astimezone(zone)))
            row.values[(moment.hour * 60 + moment.minute) // minutes] = (
                None if value is None else int(value * 1_000_000)
            )
        row.save()


def set_figure(code, value, first, months=1):
    """Enter a book-wide monthly figure, such as "pscr", for months from the one that `first` is in."""
    figure = Figure.objects.get(code=code)
    for ahead in range(months):
        month = add_months(day(first).replace(day=1), ahead)
        MonthlyFigure.objects.update_or_create(figure=figure, month=month, defaults={"value": number(value)})


def try_billing(account, on):
    """The account's new bills, and why it is held, if it is."""
    billed = bill_accounts([account.pk], on=day(on))
    bills = list(Bill.objects.filter(pk__in=[draft.id for draft in billed.bills]).order_by("pk"))
    return bills, str(billed.held.get(account.pk, ""))


def bill(account, on, reading=None, **registers):
    """Bill the account, after taking `reading` on that day if one is given, and return its latest new bill."""
    if reading is not None:
        read(account, on, reading, **registers)
    bills, held = try_billing(account, on)
    assert bills, held or "nothing was due"
    return bills[-1]


def held(account, on):
    bills, reason = try_billing(account, on)
    assert not bills
    assert reason, "nothing was due"
    return reason


def line(bill, code):
    """The one line of a bill's only service that has this code."""
    [found] = (each for each in bill.sections.get().lines if each.code == code)
    return found


def lines(bill):
    """A bill's amounts by charge code, as text."""
    amounts = {}
    for line in (line for section in bill.sections.all() for line in section.lines):
        amounts[line.code] = amounts.get(line.code, 0) + line.amount
    return {code: str(amount) for code, amount in amounts.items()}


def user(role):
    """A member of staff in a role, such as `Role.CSR`."""
    if not Group.objects.filter(name=role.value).exists():
        install_roles()
    made = User.objects.create_user(f"sample-{role.name.lower()}-{next(_numbers)}", is_staff=True)
    made.groups.add(Group.objects.get(name=role.value))
    return made


def confirm(client, url, data=None):
    """Fill in a task page, review it and confirm. Returns the review's response."""
    review = client.post(url, data or {})
    assert review.status_code == 200
    assert "seen" in review.context, review.context["form"].errors
    signed = {"confirm": review.context["seen"], "token": review.context["token"]}
    assert client.post(url, {**(data or {}), **signed}).status_code == 302
    return review


def assert_books_agree():
    assert disagreements() == []
