"""The routine of a month: meter data, members paying, the nightly job, and the queues that staff work."""

from datetime import datetime, time, timedelta

from billing.bills.models import Bill, MeterUse
from billing.closing.operations import close_month
from billing.closing.periods import Books
from billing.collections.models import CallResult
from billing.collections.operations import log_phone_attempt
from billing.collections.queries import awaiting_release, notices_lacking_calls
from billing.corrections.fixes import Fixes
from billing.corrections.models import Reason
from billing.corrections.rebill import rebill
from billing.ledger.queries import balances
from billing.nightly.models import Night
from billing.nightly.operations import run_night
from billing.notices.models import PrintFile
from billing.notices.printing import mark_mailed
from billing.notices.tasks import deliver_notices
from billing.runs.models import RunHold
from config.demo.mailing import mail_letters
from config.nightly import STEPS
from members.checks import operations as settle
from members.checks.models import ReadException, Status
from members.metering.values import Problem
from tariffs.common.money import cents
from tests.simulation.events.arrears import shutoff
from tests.simulation.meters import DAY


class Office:
    def __init__(self, world):
        self.world = world
        self.last_bill = self.last_order = 0

    def read_meters(self):
        world, sent, errors = self.world, [], {}
        world.last_read = world.today
        for place in world.places:
            for meter in place.fitted():
                meter.level = 45 if world.chance(12) and not meter.kw else 100
                if meter.reads_to_miss:
                    meter.reads_to_miss, meter.troubled = meter.reads_to_miss - 1, world.today
                    world.note("missed reading", meter.number, place.account)
                    continue
                if meter.opening is not None and world.chance(40 if place.plant else 15):
                    self._read_on_another_day(place, meter)
                    continue
                sent.append(meter)
                in_use = place.account and not (place.moving or place.off)
                if in_use and meter.opening is not None and world.chance(3 if world.happened["rebill"] else 10):
                    errors[meter] = meter.kwh_a_day * world.luck.choice((-8, 8, 12, 200)) // meter.multiplier
                    meter.misreads.add(world.today)
                    meter.troubled = world.today
                    world.note("misread", f"{meter.number} by {errors[meter]}", place.account)
                    world.begin(_misread_found(world, meter, world.today), world.workday(4, 45), place.account)
        world.send(sent, world.today, errors)

    def _read_on_another_day(self, place, meter):
        world = self.world
        day = max(world.today + world.luck.choice((-2, -1, 1, 2, 3)) * DAY, min(meter.turned))
        world.note("read on another day", f"{meter.number} on {day}", place.account)
        world.begin(_send_reading(world, meter, day), max(day, world.today), place.account)
        world.run_stories()

    def run_night(self, *, draws_mail):
        """Drawing the mail would cost more than all the rest, so most nights file it undrawn, as the demo does."""
        world = self.world
        self._open_the_lockbox()
        night = Night.objects.create(date=world.today)
        run_night(night, [step for step in STEPS if draws_mail or step.run is not deliver_notices])
        assert not [str(step) for step in night.steps.filter(succeeded=False)]
        crashed = RunHold.objects.filter(run__date=world.today, reason__contains="unexpectedly")
        assert not list(crashed.values_list("account__number", "reason"))
        world.happened["night"] += 1
        if draws_mail:
            mark_mailed(print_file=PrintFile.objects.latest("pk"), **world.by)
        else:
            mail_letters(world.coop, world.today)
        self._expect_payments()
        self._work_collections()
        world.begin(self._settle_exceptions(), world.in_days(1, 2))

    def close_months(self):
        world = self.world
        while (month := Books(world.today).first_open) < world.today.replace(day=1):
            close_month(month=month, reason="Held accounts will be billed next month.", **world.by)
            world.note("close", f"{month:%B %Y}")

    def _expect_payments(self):
        world = self.world
        for bill in Bill.objects.filter(pk__gt=self.last_bill).select_related("account").order_by("pk"):
            self.last_bill = bill.pk
            world.happened.update(["bill", *["estimate"] * bill.estimated])
            day, percent = bill.bill_date + timedelta(world.luck.randint(4, 14)), 100
            if world.chance(10):
                day = bill.due_date + timedelta(world.luck.randint(1, 14))
                world.note("late payer", f"of {bill}", bill.account)
            elif world.chance(8):
                percent = world.luck.choice((50, 90, 150))
            world.lockbox.append((day, bill.account, percent))

    def _open_the_lockbox(self):
        """Each check keeps the date on which it came, though it is posted on the next night that runs."""
        world = self.world
        come = {account: (day, percent) for day, account, percent in world.lockbox if day <= world.today}
        world.lockbox = [each for each in world.lockbox if each[0] > world.today]
        owed = balances(account.pk for account in come)
        world.take(
            (account, day, cents(owed[account.pk] * percent / 100))
            for account, (day, percent) in come.items()
            if day >= world.pays_nothing_until[account.pk]
        )

    def _work_collections(self):
        world = self.world
        for notice in notices_lacking_calls(world.book.rules.on(world.today)).order_by("pk"):
            world.note("shutoff notice", f"for {notice.amount}, from {notice.shutoff_on}", notice.account)
            for hour in (17, 19):
                at = datetime.combine(world.today, time(hour))
                log_phone_attempt(account=notice.account, at=at, result=CallResult.NO_ANSWER, **world.by)
        for order in awaiting_release().filter(pk__gt=self.last_order).order_by("pk"):
            self.last_order = order.pk
            world.begin(shutoff(world, order), world.in_days(1, 1), order.account)

    def _settle_exceptions(self):
        self.world.queue_worked = self.world.today
        for exception in ReadException.objects.filter(status=Status.OPEN).order_by("pk"):
            place, meter = self.world.meters[exception.meter.number]
            self.world.subject = exception.service.account if exception.service else place.account
            self.world.note("read exception", exception.detail)
            _settle(self.world, exception, meter)
        yield from ()


def _settle(world, exception, meter):
    """A reading that is true yet runs backwards waits for the bill before it to be corrected."""
    lacking = exception.problem in (Problem.NO_READING, Problem.GAP)
    if lacking and meter.opening is None:
        world.send([meter], world.today)
    elif lacking or exception.day in meter.misreads:
        settle.correct(exception=exception, reading=meter.reading(exception.day), **world.by)
        meter.misreads.discard(exception.day)
    elif exception.problem != Problem.BACKWARDS:
        settle.accept(exception=exception, **world.by)


def _send_reading(world, meter, day):
    if not meter.removed:
        world.send([meter], day)
    yield from ()


def _misread_found(world, meter, day):
    if day in meter.misreads:
        billed = MeterUse.objects.filter(meter=meter.number, end=day, section__cancelled=False).first()
        if billed:
            fixes = Fixes(reading=meter.reading(day).reading)
            rebill(section=billed.section, reason=Reason.MISREAD, fixes=fixes, **world.by)
            world.note("rebill", f"for the misread of {day}")
        else:
            world.send([meter], day)
        meter.misreads.discard(day)
    yield from ()
