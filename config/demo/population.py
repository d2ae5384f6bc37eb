"""The sample accounts. Their schedules come from the rate book, so every book gets a fitting mix."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from itertools import count
from random import Random
from typing import Any

from tariffs.rating.book import Book
from tariffs.rating.sheets import Schedule
from tariffs.rating.values import RevenueClass

READ_DAYS = (5, 20)  # Each cycle costs the demo thirteen nights.
SURNAMES = [
    "Abbott",
    "Baranski",
    "Bauer",
    "Chávez",
    "Dubois",
    "Eriksen",
    "Fournier",
    "García",
    "Haas",
    "Ivanova",
    "Jablonski",
    "Kowalski",
    "Lindqvist",
    "Müller",
    "Nguyễn",
    "O'Brien",
    "Okafor",
    "Peña",
    "Quinn",
    "Rasmussen",
    "Sato",
    "Tikkanen",
    "Ulrich",
    "VanDyke",
    "Wiśniewski",
    "Yoder",
    "Zimmer",
]
TRADES = ("Dairy", "Feed Mill", "Hardware", "Diner", "Machine Shop", "Orchard", "Grain Elevator", "Grocery", "Sawmill")
ROADS = ("Example Rd", "Sample St", "Specimen Ave", "Pattern Ln", "Model Hwy", "Instance Ct")
TOWNS = (("Sampleton", "48400"), ("Exampleville", "48490"), ("Port Specimen", "48499"))

Row = dict[str, Any]


class Population:
    PLANTS = 5  # Beyond `size`, where the book has retail access.

    def __init__(self, book: Book, today: date, started: Callable[[int], date], size: int) -> None:
        """`started` gives the date of a cycle's last reading in the previous system."""
        self.book, self.today, self.started = book, today, started
        self.rows: list[Row] = []
        self.spare_homes: list[str] = []
        self.spare_businesses: list[str] = []
        self._random, self._accounts, self._meters = Random(1), count(100_001), count(70_001)

        offered = [
            schedule
            for schedule in book.schedules
            if schedule.in_force(started(READ_DAYS[0])) and schedule.in_force(today)
            if schedule.full_schedule in (None, schedule.code)
        ]
        main = [each for each in offered if not each.second_meter and self._needs(each).metered]
        home = next(each for each in main if each.residential)
        business = next(
            (
                each
                for each in main
                if each.revenue_class == RevenueClass.SMALL_COMMERCIAL and not self._needs(each).seasonal
            ),
            home,
        )

        for schedule in main:
            for _ in range(max(1, size // 25) if self._needs(schedule).seasonal else 1):
                self._open(schedule)
        for schedule in offered:
            if schedule not in main:
                for _ in range(2 if schedule.second_meter else max(1, size // 20)):
                    self._add(self._open(home), schedule)
        for rider in self._riders(home):
            self._open(home)["riders"] = rider
        self.spare_businesses = [self._open(business)["account"] for _ in range(max(12, size // 10))]
        opened = len({row["account"] for row in self.rows})
        self.spare_homes = [self._open(home)["account"] for _ in range(max(80, size - opened))]
        large = [each for each in main if each.choice_schedule and not self._needs(each).service_figures][:1]
        self.spare_plants = [self._open(schedule)["account"] for schedule in large for _ in range(self.PLANTS)]

    def _needs(self, schedule: Schedule) -> Any:
        return self.book.needs(schedule.code, (), on=self.today)

    def _riders(self, home: Schedule) -> Iterator[str]:
        for rider in self.book.riders:
            sheet = rider.in_force(self.started(READ_DAYS[0]))
            if sheet and home.code in (sheet.availability.base_schedules or (home.code,)):
                yield f"{rider.code}:{sheet.options[0].code}" if sheet.options else rider.code

    def _open(self, schedule: Schedule) -> Row:
        pick, number = self._random.choice, next(self._accounts)
        surname, (city, zip_code), read_day = pick(SURNAMES), pick(TOWNS), READ_DAYS[number % len(READ_DAYS)]
        place = {
            "account": f"{number:07d}",
            "name": f"Sample {surname}" if schedule.residential else f"Sample {surname} {pick(TRADES)}",
            "phone": f"989-555-01{number % 100:02d}",
            "email": f"sample{number}@example.com" if number % 7 == 0 else "",
            "delivery": "paper",
            "address": f"{self._random.randrange(100, 9900)} {pick(ROADS)}",
            "city": city,
            "state": "MI",
            "zip": zip_code,
            "residential": "yes" if schedule.residential else "no",
            "read_day": read_day,
            "start_date": self.started(read_day),
        }
        return self._add(place, schedule)

    def _add(self, place: Row, schedule: Schedule) -> Row:
        """One more service at a place."""
        needs, sheet = self._needs(schedule), schedule.on(self.today)
        row = {
            **place,
            "schedule": schedule.code,
            "riders": "",
            "meter": "",
            "dials": "",
            "multiplier": "",
            "start_read": "",
        }
        if not needs.metered:
            row |= {"lights": next(iter(sheet.fixtures)), "label": "Yard light", "transformer_kva": ""}
        else:
            row |= {"meter": f"M{next(self._meters)}", "dials": 5, "multiplier": 40 if needs.demand else 1}
            row["label"] = "Second meter" if schedule.second_meter else ""
            row["transformer_kva"] = sheet.availability.min_transformer_kva or (Decimal(500) if needs.demand else 15)
            if not needs.periods and not needs.on_peak_demand:
                row["start_read"] = self._random.randrange(100_000)
            if needs.demand:
                row |= {"phases": 3, "contract_kva": 500, "contract_kw": 150 if needs.contract_demand else ""}
        self.rows.append(row)
        return row
