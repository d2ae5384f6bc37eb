"""The tasks of an application, from the account page and the application's own."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from billing.net_metering import forms, operations
from billing.net_metering.models import NetMeteringApplication
from billing.net_metering.queries import participants, room_obstacle, room_on
from billing.net_metering.sizing import past_use
from billing.service_orders import effects
from members.accounts.models import Account
from members.availability.programs import net_metering_riders
from members.desk.account_task import AccountTask, account_task
from members.desk.service_task import ServiceTask
from members.rate_changes.admin import MeteredServiceTask, meter_warnings
from members.services.models import Service
from tariffs.common.days import written
from tariffs.common.money import ZERO, figure
from tariffs.common.pages import page
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import current_book, today

VIEW, APPLY = "billing.view_netmeteringapplication", "billing.add_netmeteringapplication"
REVIEW, PEAK = "billing.review_netmeteringapplication", "billing.change_systempeak"
_STEP = "net-metering/<int:application_id>/"


@account_task("net-metering/apply/", "apply_for_net_metering", permission=APPLY, group="Service", order=33)
class Apply(MeteredServiceTask):
    title = "Apply for net metering"
    intro = "List every generator behind this meter, with any that are there already."
    confirm_label = "Take the application"
    form_class = forms.ApplicationForm
    template = "billing/net_metering/apply.html"

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return bool(net_metering_riders(current_book()))

    def form_arguments(self) -> dict[str, Any]:
        return {"user": self.user}

    def page_context(self) -> dict[str, Any]:
        past = past_use(self.service, current_book().rules.on(today()))
        return {**super().page_context(), "past": past, "room": room_on(today())}

    def perform(self, form: forms.ApplicationForm) -> Outcome:
        on = today()
        taken = operations.apply(
            service=self.service, units=form.units, needs=form.needs, waiver=form.override_reason, on=on, by=self.user
        )
        rows = [("Program", taken.rider.name), ("Nameplate", f"{figure(taken.kw)} kW"), ("Sizing", taken.sizing_basis)]
        obstacle = room_obstacle(taken, on)
        warnings = [f"It cannot be approved yet. {obstacle}"] if obstacle else []
        rows += effects.charged(taken.charges.all())
        return Outcome(f"{taken} is taken.", rows, warnings, next_url=taken.get_absolute_url())


class _Step(AccountTask):
    @cached_property
    def application(self) -> NetMeteringApplication:
        theirs = NetMeteringApplication.objects.filter(service__account=self.account)
        return get_object_or_404(theirs, pk=self.kwargs["application_id"])

    def back_url(self) -> str:
        return self.application.get_absolute_url()

    def page_context(self) -> dict[str, Any]:
        name = f"{figure(self.application.kw)} kW at {self.application.service}"
        return {**super().page_context(), "service_name": name}


@account_task(f"{_STEP}approve/", "approve_net_metering", permission=REVIEW)
class Approve(_Step):
    title = "Approve net metering"
    confirm_label = "Approve"
    form_class = forms.ApprovalForm

    def perform(self, form: forms.ApprovalForm) -> Outcome:
        application, conditions = self.application, form.cleaned_data["conditions"]
        operations.approve(application=application, conditions=conditions, on=today(), by=self.user)
        assert application.due
        rows = [("Room held for", f"{figure(application.kw)} kW"), ("To be built by", written(application.due))]
        return Outcome(f"{application} is approved.", [*rows, ("Letter", "Approval to build")])


@account_task(f"{_STEP}connect/", "connect_net_metering", permission=REVIEW)
class Connect(_Step):
    title = "Start net metering"
    confirm_label = "Start net metering"
    form_class = forms.ConnectionForm

    def form_arguments(self) -> dict[str, Any]:
        return {"service": self.application.service}

    def perform(self, form: forms.ConnectionForm) -> Outcome:
        application, start = self.application, form.cleaned_data["day"]
        earlier = list(application.charges.values_list("pk", flat=True))
        given = {name: form.cleaned_data[name] for name in ("inspected", "inspector", "equipment_cost")}
        operations.connect(application=application, start=start, on=today(), by=self.user, **given)
        rows = [
            ("Rider", f"{application.rider.name}, from {written(start)}"),
            ("Generator", f"{figure(application.kw)} kW"),
            ("May stay until at least", written(operations.assured_until(start))),
            *effects.charged(application.charges.exclude(pk__in=earlier)),
        ]
        return Outcome(f"Net metering starts on {written(start)}.", rows, meter_warnings(application.service, start))


@account_task(f"{_STEP}withdraw/", "withdraw_net_metering", permission=APPLY)
class Withdraw(_Step):
    title = "Withdraw the application"
    form_class = forms.ClosingForm
    denied = False

    def perform(self, form: forms.ClosingForm) -> Outcome:
        application = self.application
        operations.close(application=application, denied=self.denied, on=today(), by=self.user, **form.cleaned_data)
        rows = [("Application", application.get_status_display()), ("Its place", "Goes to the next"), ("Fees", "Stay")]
        return Outcome(f"{application} is {application.status}.", rows)


@account_task(f"{_STEP}deny/", "deny_net_metering", permission=REVIEW)
class Deny(Withdraw):
    title = "Deny the application"
    denied = True


@account_task("net-metering/size/", "record_generator_size", permission=REVIEW)
class RecordSize(ServiceTask):
    title = "Record a generator's size"
    intro = "For a generator that came without a size, or has been made smaller."
    form_class = forms.SizeForm

    @classmethod
    def services(cls, account: Account, today: date) -> QuerySet[Service]:
        return account.services.filter(pk__in=participants(today).values("service"))

    def perform(self, form: forms.SizeForm) -> Outcome:
        kw = form.cleaned_data["kw"]
        operations.record_size(service=self.service, kw=kw, on=today(), by=self.user)
        return Outcome("The size is recorded.", [("Counts in the program as", f"{figure(kw)} kW")])


@page("net-metering/peak/", "enter_system_peak", permission=PEAK)
class EnterPeak(TaskPage):
    title = "Enter a year's peak load"
    intro = "It sets the net metering limits for the year after."
    form_class = forms.PeakForm
    back_to = "net_metering"

    def perform(self, form: forms.PeakForm) -> Outcome:
        peak = operations.enter_peak(on=today(), by=self.user, **form.cleaned_data)
        shares = room_on(date(peak.year + 1, 1, 1)).shares
        rows = [(f"{peak.year + 1} limit, {share.name}", f"{figure(share.limit or ZERO)} kW") for share in shares]
        return Outcome(f"The peak of {peak.year} is {figure(peak.kw)} kW.", rows)
