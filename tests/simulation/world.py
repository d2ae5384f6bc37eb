"""The simulated cooperative: what is true outside Meterbook, what has happened, and what is still to come."""

import heapq
import re
import traceback
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import count

from django.db.models import Q

from billing.payments.operations import Incoming, receive_payments
from billing.service_orders.readings import meters_of
from config.demo.files import import_rows
from members.accounts.models import Account, Premises
from tariffs.common.errors import Refusal
from tests.simulation.meters import DAY, Meter

_LATELY = timedelta(40)


@dataclass(eq=False)
class Place:
    premises: Premises
    account: Account | None
    meters: list[Meter] = field(default_factory=list)
    plant: bool = False
    can_change_hands: bool = True
    moving: bool = False
    off: bool = False

    def services(self):
        """The latest occupant's, the main one first."""
        latest = self.premises.services.latest("pk")
        return list(self.premises.services.filter(account=latest.account, start=latest.start).order_by("pk"))

    def fitted(self):
        return [meter for meter in self.meters if not meter.removed]


class World:
    """A story is a generator that yields each day that it waits for. A refusal ends it."""

    def __init__(self, coop, luck, start, places):
        self.coop, self.book, self.staff, self.luck = coop, coop.book, coop.staff, luck
        self.start = self.today = self.last_read = self.queue_worked = start
        self.places = places
        self.meters = {meter.number: (place, meter) for place in places for meter in place.meters}
        self.window = timedelta(self.book.rules.on(start).billing.read_window_days)
        self.cash = defaultdict(Decimal)  # By account id: what it paid, less what came back.
        self.checks = []
        self.lockbox = []
        self.pays_nothing_until = defaultdict(lambda: date.min)
        self.protected = defaultdict(list)  # By account id: spans of days.
        self.prices = []
        self.happened, self.refused = Counter(), Counter()
        self.diary = defaultdict(list)
        self.faults = {}
        self.subject = None  # The account that the running story is about.
        self._waiting, self._order = [], count()

    @property
    def by(self):
        return {"on": self.today, "by": self.staff}

    def note(self, kind, detail="", account=None):
        self.happened[kind] += 1
        self.diary[account or self.subject].append((self.today, f"{kind} {detail}".strip()))

    def begin(self, story, day=None, subject=None):
        heapq.heappush(self._waiting, (day or self.today, next(self._order), story, subject))

    def run_stories(self):
        while self._waiting and self._waiting[0][0] <= self.today:
            *_, story, self.subject = heapq.heappop(self._waiting)
            try:
                if day := next(story, None):
                    self.begin(story, day, self.subject)
            except Refusal as refusal:
                self.refused[story.__name__, re.sub(r"\S*\d\S*", "…", str(refusal))[:110]] += 1
                self.diary[self.subject].append((self.today, f"refused ({story.__name__}): {refusal}"))
            except Exception:
                self.fault(traceback.format_exc(limit=-6))
        self.subject = None

    def fault(self, text):
        """Life goes on, so that one run shows every fault. Each account or meter is reported once."""
        key = text if self.subject else tuple(text.split()[:2])
        if key not in self.faults:
            self.faults[key] = "\n\n".join([f"{self.today}: {text}", *map(self._story_of, self._accounts_in(text))])

    def _accounts_in(self, text):
        """Those that it names, by their own number or a meter's, and the one on which it arose."""
        words = set(re.findall(r"\w+", text))
        premises = [place.premises for number, (place, _) in self.meters.items() if number in words]
        named = Q(number__in=words) | Q(services__premises__in=premises) | Q(pk=self.subject and self.subject.pk)
        return Account.objects.filter(named).distinct().order_by("pk")

    def pick(self, fits=lambda place: True):
        """An occupied place. Those with recent events are likelier, so that events meet."""
        places = [place for place in self.places if place.account and fits(place)]
        if not places:
            raise Refusal("No account fits.")
        weights = [1 + 2 * min(self._recent_events(place.account), 3) for place in places]
        [place] = self.luck.choices(places, weights)
        self.subject = place.account
        return place

    def _recent_events(self, account):
        return sum(day > self.today - _LATELY and not text.startswith("payment") for day, text in self.diary[account])

    def chance(self, percent):
        return self.luck.randrange(100) < percent

    def in_days(self, least, most):
        return self.today + timedelta(self.luck.randint(least, most))

    def workday(self, least, most):
        return self.book.rules.calendar.next_business_day(self.in_days(least, most))

    def tomorrow(self):
        for place in self.places:
            for meter in place.meters:
                meter.run_through(
                    self.today, self.luck, powered=bool(place.account) and not (place.off or meter.removed)
                )
        self.today += DAY

    def send(self, meters, day, errors=None):
        """The head end's files for a day."""
        reads, hours = [], []
        for meter in meters:
            if meter.opening is None:
                hours += meter.unsent_hours(day, self.book.zone)
            else:
                read = meter.reading(day, error=(errors or {}).get(meter, 0))
                reads.append({"meter": meter.number, "date": day, "reading": read.reading, "kw": read.kw or ""})
        try:
            import_rows(self.coop, "reads", f"reads-{day}-{next(self._order)}.csv", reads)
            import_rows(self.coop, "intervals", f"intervals-{day}-{next(self._order)}.csv", hours)
        except Refusal as refusal:
            raise AssertionError(f"{refusal} {reads}") from refusal

    def visit(self, order):
        """What a crew reports of an order that it does today."""
        meters = [self.meters[each.meter.number][1] for each in meters_of(order.services)]
        self.send([meter for meter in meters if meter.opening is None], self.today)
        readings = {meter.number: meter.reading(self.today) for meter in meters if meter.opening is not None}
        return {"order": order, "readings": readings, "at": datetime.combine(self.today, time(11)), **self.by}

    def take(self, payments):
        """Post (account, day paid, amount) as one batch."""
        payments = [each for each in payments if each[2] > 0]
        incoming = [Incoming(account.pk, day, amount) for account, day, amount in payments]
        self.checks += receive_payments(incoming, on=self.today)
        for account, day, amount in payments:
            self.cash[account.pk] += amount
            self.note("payment", f"of {amount}, dated {day}", account)

    def _story_of(self, account):
        """What the simulation did to the account and what Meterbook posted, day by day."""
        rows = [(day, f"* {text}") for day, text in self.diary[account]]
        for row in account.postings.exclude(change=0).exclude(kind="bill").order_by("pk"):
            rows.append((row.date, f"  {row.change:>9} {row.description}, due {row.due}"))
        for bill in account.bills.order_by("pk"):
            rows.append((bill.bill_date, f"  {bill.total:>9} {bill}, due {bill.due_date}"))
            for section in bill.sections.all():
                uses = section.meters.values_list("meter", "end", "start_reading", "end_reading", "kwh", "estimated")
                used = "; ".join(" ".join(map(str, use)) for use in uses)
                state = "cancelled " * section.cancelled
                rows.append(
                    (bill.bill_date, f"{'':12}{state}{section.schedule} {section.start} to {section.end} {used}")
                )
        rows.sort(key=lambda row: row[0])
        return "\n".join([f"Account {account.number}", *(f"{day} {text}" for day, text in rows)])
