"""The account page's tasks for schedules and riders."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from members.accounts.models import Account
from members.availability.models import Election
from members.availability.programs import net_metering_riders
from members.desk.account_task import account_task
from members.desk.probes import has_any
from members.desk.registry import Event, account_events
from members.desk.service_task import ServiceTask
from members.rate_changes import operations
from members.rate_changes.forms import AddRiderForm, EndRiderForm, RateForm
from members.services.models import Light, RiderEnrollment, Service
from tariffs.catalog.models import Rider, Schedule
from tariffs.common import roles
from tariffs.common.dated import not_ended
from tariffs.common.days import add_months, written
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome
from tariffs.queries import current_book, today
from tariffs.rating.sheets import Revision

RATES, RIDERS = "members.change_rateassignment", "members.change_riderenrollment"

roles.grant(RATES, RIDERS, to=(Role.CSR, Role.BILLING_CLERK))


@account_events(permission="members.view_account", order=30, when=has_any(Election, "service__account"))
def elections(account: Account, today: date) -> Iterator[Event]:
    for row in Election.objects.filter(service__account=account).select_related("by").order_by("-pk"):
        yield Event(row.date, "Rate", row.text, by=row.by.get_username() if row.by else "")


def sheet_effects(sheet: Revision, start: date) -> list[tuple[str, str]]:
    """What the member is agreeing to, for a preview."""
    limits = sheet.availability
    effects = [("Takes effect", written(start)), ("Terms", current_book().cite(sheet.sheet))]
    if months := limits.minimum_term_months:
        effects.append(("Minimum term", f"{months} months, until {written(add_months(start, months))}"))
    return [*effects, ("Conditions", limits.note)] if limits.note else effects


def meter_warnings(service: Service, start: date) -> list[str]:
    riders = service.riders.on(start).values_list("rider__code", flat=True)
    needs = current_book().needs(service.rates.on(start).get().schedule.code, riders, start)
    wanted = {"energy by time of day": needs.periods, "demand": needs.demand, "energy received": needs.received}
    return [f"The meter must record {what}, or bills will be held." for what, needed in wanted.items() if needed]


class MeteredServiceTask(ServiceTask):
    @classmethod
    def services(cls, account: Account, today: date) -> QuerySet[Service]:
        return super().services(account, today).exclude(Exists(Light.objects.filter(service=OuterRef("pk"))))


class _ChangeTask(ServiceTask):
    def form_arguments(self) -> dict[str, Any]:
        return {"service": self.service, "user": self.user}


@account_task("rate/", "change_rate", permission=RATES, group="Service", order=30)
class ChangeRate(_ChangeTask):
    title = "Change rate"
    form_class = RateForm

    def form_arguments(self) -> dict[str, Any]:
        return {**super().form_arguments(), "initial": {"schedule": self.request.GET.get("schedule")}}

    def perform(self, form: RateForm) -> Outcome:
        schedule, start = Schedule.objects.get(code=form.cleaned_data["schedule"]), form.cleaned_data["day"]
        before = self.service.rates.latest("start").schedule
        rate = operations.change_rate(
            service=self.service,
            schedule=schedule,
            start=start,
            facts=form.facts,
            expected=form.expected,
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        tariff = form.book.schedule(schedule.code)
        effects = [("From", str(before)), ("To", str(schedule)), *sheet_effects(tariff.on(start), start)]
        if rate.start == start:
            months = form.book.rules.on(start).rates.months_between_changes
            effects.append(("Next change allowed", written(add_months(start, months))))
        warnings = meter_warnings(self.service, start)
        warnings += [
            f"“{form[name].label}” changes now, so also for any earlier period not billed yet." for name in form.facts
        ]
        return Outcome(f"The service is on schedule {schedule.code} from {written(start)}.", effects, warnings)


@account_task("riders/add/", "add_rider", permission=RIDERS, group="Service", order=31)
class AddRider(MeteredServiceTask, _ChangeTask):
    title = "Add a rider"
    intro = "Net metering is not listed here: it starts with “Apply for net metering”."
    form_class = AddRiderForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        book = current_book()
        return len(book.riders) > len(net_metering_riders(book)) and super().is_offered(account, today)

    def perform(self, form: AddRiderForm) -> Outcome:
        data = form.cleaned_data
        code, _, option = data["rider"].partition(" ")
        rider, start = Rider.objects.get(code=code), data["day"]
        operations.add_rider(
            service=self.service,
            rider=rider,
            option=option,
            count=data["count"],
            monthly_kwh=data.get("monthly_kwh"),
            start=start,
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        chosen = [("Rider", rider.name), *([("Option", option)] if option else []), ("Count", str(data["count"]))]
        effects = [*chosen, *sheet_effects(form.book.rider(code).on(start), start)]
        return Outcome(f"{rider.name} starts on {written(start)}.", effects, meter_warnings(self.service, start))


@account_task("riders/end/", "end_rider", permission=RIDERS, group="Service", order=32)
class EndRider(_ChangeTask):
    title = "End a rider"
    form_class = EndRiderForm

    @classmethod
    def services(cls, account: Account, today: date) -> QuerySet[Service]:
        riders = RiderEnrollment.objects.filter(not_ended(today), service=OuterRef("pk"))
        return super().services(account, today).filter(Exists(riders))

    def perform(self, form: EndRiderForm) -> Outcome:
        enrollment, end = form.cleaned_data["enrollment"], form.cleaned_data["day"]
        operations.end_rider(enrollment=enrollment, end=end, waiver=form.override_reason, on=today(), by=self.user)
        name = enrollment.rider.name
        return Outcome(f"{name} ends on {written(end)}.", [("Rider", name), ("Ends", written(end))])
