"""The simulation's own checks. Each yields a sentence for each fault, with the account's or meter's number in it."""

from collections import defaultdict
from datetime import date, timedelta

from billing.bills.models import MeterUse, Section
from billing.ledger.chart import GL
from billing.ledger.queries import balances
from billing.ledger.verify import disagreements
from billing.runs.models import HeldAccount
from members.accounts.models import Account
from members.services.models import Service

# Staff settle a troubled meter's account within this time.
_PATIENCE = timedelta(50)


def faults(world):
    checks = (_cash, _energy, _holds, _periods, _prices)
    return [*disagreements(), *(fault for check in checks for fault in check(world))]


def _cash(world):
    numbers = dict(Account.objects.values_list("pk", "number"))
    ledger = balances(numbers, GL.CASH)
    for pk, number in numbers.items():
        if ledger[pk] != world.cash[pk]:
            yield f"Account {number} paid {world.cash[pk]}, and the ledger has {ledger[pk]}."


def _energy(world):
    """Whoever was billed for it, a meter's energy is billed once, up to its last real reading."""
    billed, last_real = defaultdict(int), {}
    for use in MeterUse.objects.filter(section__cancelled=False).order_by("end", "received"):
        billed[use.meter] += -use.kwh if use.received else use.kwh
        if not use.estimated:
            last_real[use.meter] = use.end, billed[use.meter]
    for number, (day, kwh) in last_real.items():
        place, meter = world.meters[number]
        awaits_correction = any(misread <= day for misread in meter.misreads) or _is_held(place)
        if kwh != meter.kwh_until(day) and not awaits_correction:
            yield f"Meter {number} used {meter.kwh_until(day)} kWh until {day}, and {kwh} kWh are billed."


def _is_held(place):
    return HeldAccount.objects.filter(account__services__premises=place.premises).exists()


def _holds(world):
    for hold in HeldAccount.objects.select_related("account"):
        premises = set(hold.account.services.values_list("premises", flat=True))
        meters = [meter for place in world.places if place.premises.pk in premises for meter in place.meters]
        about_a_meter = [meter for meter in meters if meter.number in hold.reason]
        is_new = hold.since >= world.queue_worked and "is usual" in hold.reason  # True use, yet to be accepted.
        if not is_new and not any(meter.troubled > world.today - _PATIENCE for meter in about_a_meter):
            yield f"Account {hold.account.number} has been held since {hold.since}: {hold.reason}"


def _periods(world):
    """Each day with power is billed once, up to the last read date."""
    held = set(HeldAccount.objects.values_list("account", flat=True))
    joins = timedelta(world.book.rules.on(world.today).billing.join_initial_days) + world.window
    periods = defaultdict(list)
    standing = Section.objects.filter(cancelled=False).order_by("start", "end")
    for pk, start, end in standing.values_list("service", "start", "end"):
        periods[pk].append((start, end))
    for service in Service.objects.select_related("account").prefetch_related("disconnections"):
        off = [(each.start, each.end or date.max) for each in service.disconnections.all()]
        whose, through = f"Account {service.account.number}", service.start
        for start, end in periods[service.pk]:
            if start < through and start != service.end - timedelta(1):
                yield f"{whose} is billed twice from {start} to {through}."
            elif start > through and _with_power(through, start, off):
                yield f"{whose} is not billed from {through} to {start}."
            through = end
        if service.account_id in held:
            continue
        if service.end and service.end <= world.today:
            if through != service.end:
                yield f"{whose} stopped on {service.end}, and is billed to {through}."
        elif _with_power(through, world.last_read, off) > joins.days:
            yield f"{whose} is billed only to {through}."


def _with_power(start, end, off):
    days = (start + timedelta(ahead) for ahead in range((end - start).days))
    return sum(not any(first <= day < until for first, until in off) for day in days)


def _prices(world):
    """A period that lies wholly under one of the simulation's revisions has that revision's energy price."""
    ends = [price.effective for price in world.prices[1:]]
    for price, until in zip(world.prices, [*ends, date.max], strict=False):
        under = Section.objects.filter(schedule=price.schedule, start__gte=price.effective, priced_on__lt=until)
        for section in under.filter(kwh__gt=0, kwh_received=None).select_related("bill"):
            if all(line.rate != price.rate for line in section.lines):
                yield f"{section.bill} of account {section.bill.account_number} lacks the price of {price.rate}."
