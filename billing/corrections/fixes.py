"""The facts that are most often behind a wrong bill."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.contrib.auth.models import User

from billing.bills.models import Section
from members.metering.models import Installation, ReadKind
from members.metering.operations import record_read
from members.metering.values import Reading
from members.rate_changes.operations import change_rate
from tariffs.catalog.models import Schedule
from tariffs.common.errors import Refusal


@dataclass(frozen=True)
class Fixes:
    """The reading is the one that closed the first wrong period. The multiplier and schedule hold from its start."""

    reading: Decimal | None = None
    kw: Decimal | None = None
    multiplier: Decimal | None = None
    schedule: Schedule | None = None
    waiver: str = ""

    def apply(self, section: Section, on: date, by: User) -> None:
        """Call once the section's bill is cancelled."""
        if self.schedule:
            change_rate(
                service=section.service, schedule=self.schedule, start=section.start, waiver=self.waiver, on=on, by=by
            )
        if self.multiplier:
            installation = _only_meter(section)
            installation.multiplier = self.multiplier
            installation.save(update_fields=["multiplier"])
        if self.reading is not None or self.kw is not None:
            meter, day = _only_meter(section).meter, section.usage_end or section.end
            stored = meter.reads.filter(date=day).values_list(*Reading.__struct_fields__).first()
            if not stored and self.reading is None:
                raise Refusal("That period has no register reading for the kW to go with.")
            read = Reading(*stored) if stored else Reading(day, Decimal(0))
            given = {name: value for name in ("reading", "kw") if (value := getattr(self, name)) is not None}
            record_read(meter=meter, reading=read._replace(kind=ReadKind.ACTUAL, **given), origin=f"Corrected by {by}")


def _only_meter(section: Section) -> Installation:
    installed = list(section.service.installations.on(section.end - timedelta(1)))
    if len(installed) != 1:
        raise Refusal("The service did not have exactly one meter then. Correct the reading with “Enter a reading”.")
    return installed[0]
