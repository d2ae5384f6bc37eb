"""Start service for a new account, add a service to one, or move one. Each asks where first, then the rest."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from billing.deposits.grounds import account_grounds
from billing.deposits.operations import request_deposit, request_effects
from billing.deposits.queries import average_bill, cap
from billing.runs import summary
from billing.runs.periods import Planner, positions
from billing.service_orders import effects
from billing.service_orders.accounts import address_of, old_debts, open_account
from billing.service_orders.apply_forms import ApplicationForm
from billing.service_orders.charges import appointment
from billing.service_orders.completion import TAKE
from billing.service_orders.models import ServiceOrder
from billing.service_orders.moves import complete_move, transfer
from billing.service_orders.queries import find_places, first_at_each_premises, places
from billing.service_orders.readings import meters_of
from billing.service_orders.start import request_start
from billing.service_orders.stop_pages import settlement
from members.accounts.models import Account, Member, Premises
from members.accounts.search import search_accounts
from members.desk.account_task import AccountTask, account_task
from members.desk.service_task import ServiceTask
from members.services.models import Service
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import dollars
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import current_book, today

NEW = "new"
_MOST_MEMBERS = 25


class ApplicationTask(TaskPage):
    """`?premises=` and `?meter_of=` say where. Until they do, the page is a search for the place."""

    confirm_label = "Start service"
    form_class = ApplicationForm
    template = "billing/service_orders/application.html"

    def _named(self, name: str, rows: QuerySet[Any]) -> Any:
        given = self.request.GET.get(name, NEW)
        if given != NEW and not (given.isascii() and given.isdigit()):
            raise Http404
        return None if given == NEW else get_object_or_404(rows, pk=given)

    @cached_property
    def premises(self) -> Premises | None:
        return self._named("premises", Premises.objects.all())

    @cached_property
    def previous(self) -> Service | None:
        return self._named("meter_of", Service.objects.filter(premises=self.premises))

    @property
    def searched(self) -> str:
        return self.request.GET.get("q", "").replace("\0", "").strip()

    def familiar(self) -> QuerySet[Premises]:
        """Places to list before anything has been searched for."""
        return Premises.objects.none()

    def chooser(self, template: str, **context: Any) -> HttpResponseBase:
        kept = {name: value for name, value in self.request.GET.items() if name != "q"}
        context |= {"q": self.searched, "kept": kept, **self.page_context()}
        return render(self.request, f"billing/service_orders/{template}", title=self.title, **context)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if "premises" in request.GET:
            return super().dispatch(request, *args, **kwargs)
        found = find_places(self.searched, today()) if self.searched else places(self.familiar(), today())
        return self.chooser("choose_place.html", places=found)

    def where(self) -> dict[str, Any]:
        return {"user": self.user, "premises": self.premises, "previous": self.previous}

    def page_context(self) -> dict[str, Any]:
        return {**super().page_context(), "premises": self.premises, "previous": self.previous}

    def started(self, form: ApplicationForm, order: ServiceOrder, *, first: tuple[effects.Row, ...] = ()) -> Outcome:
        """Ask for the deposit, and finish the start at once if its reading is in."""
        on, readings, stop = today(), form.readings(), order.follows
        deposit, warnings = self._deposit(form, order)
        read = list(effects.read(form.registers.meters or meters_of(order.services), readings))
        bills: list[effects.Row] = []
        if readings:
            if order.wanted > on:
                raise Refusal(
                    f"There can be no reading for {written(order.wanted)} yet. Enter it on the order, that day."
                )
            billed = complete_move(order=order, at=appointment(order), readings=readings, on=on, by=self.user)
            bills = [(f"Last occupant's {label[0].lower()}{label[1:]}", text) for label, text in effects.bills(billed)]
            warnings += summary.warnings(billed)
        rows = [
            *first,
            *effects.ordered(order, "Starts"),
            *(read or [("Opening reading", "To come; the order stays open until then")]),
            *effects.charged(order.charges.all()),
            *_first_bill(order, on),
            *deposit,
            *([("Moves out that day", str(stop.account)), *bills] if stop else []),
        ]
        message = f"Service on account {order.account.number} starts on {written(order.wanted)}."
        return Outcome(message, rows, [*self._look_alikes(form), *warnings], order.account.get_absolute_url())

    def _deposit(self, form: ApplicationForm, order: ServiceOrder) -> tuple[list[effects.Row], list[str]]:
        data, account, on = form.cleaned_data, order.account, today()
        if data["deposit"]:
            deposit = request_deposit(
                account=account,
                amount=data["deposit"],
                installments=data["installments"],
                first_due=max(order.wanted, on),
                estimate=data["estimate"],
                waiver=form.override_reason,
                on=on,
                by=self.user,
            )
            order.details["deposit"] = deposit.pk
            order.save(update_fields=["details"])
            return request_effects(deposit), []
        if not (grounds := account_grounds(account, on)):
            return [("Deposit", "None may be asked")], []
        average = average_bill(account, on) or data["estimate"]
        most = f" of up to {dollars(cap(average, residential=data['residential'], on=on))}" if average else ""
        return [("Deposit", "None entered")], [f"A deposit{most} may be asked. {' '.join(grounds)}"]

    def _look_alikes(self, form: ApplicationForm) -> Iterator[str]:
        if (
            form.site
            and Premises.objects.filter(address__iexact=form.site["address"], zip=form.site["zip"]).count() > 1
        ):
            yield "A premises with this address is on file already. If it is the same place, go back and choose it."


def _first_bill(order: ServiceOrder, on: date) -> Iterator[effects.Row]:
    for _, position in positions(Service.objects.filter(pk=order.service_id or 0)).values():
        if period := Planner(current_book(), on).next_period(position):
            yield "First bill", f"After the reading of {written(period.read_date)}"


@page("start-service/", "start_service", permission=TAKE)
class StartService(ApplicationTask):
    title = "Start service"

    @cached_property
    def member(self) -> Member | None:
        return self._named("member", Member.objects.all())

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if "member" in request.GET:
            return super().dispatch(request, *args, **kwargs)
        found = Member.objects.filter(pk__in=search_accounts(self.searched).values("member")).order_by("name", "pk")
        return self.chooser("choose_member.html", members=found.prefetch_related("accounts")[:_MOST_MEMBERS])

    def familiar(self) -> QuerySet[Premises]:
        return _served(Service.objects.filter(account__member=self.member or 0))

    def page_context(self) -> dict[str, Any]:
        debts = old_debts(self.member, today()) if self.member else []
        return {**super().page_context(), "member": self.member, "debts": debts}

    def form_arguments(self) -> dict[str, Any]:
        return {**self.where(), "member": self.member, "new_account": True}

    def perform(self, form: ApplicationForm) -> Outcome:
        member, application, on = form.applicant(), form.application(), today()
        debts = [] if self.member else [str(debt) for debt in old_debts(member, on)]
        account = open_account(
            member=member,
            mailing=form.mailing or address_of(application.premises),
            delivery=form.cleaned_data["delivery"],
            on=on,
            by=self.user,
        )
        order = request_start(
            account=account, application=application, waiver=form.override_reason, on=on, by=self.user
        )
        who = ("Member" if self.member else "New member", member.name)
        joining = effects.charged(account.special_charges.filter(order=None))
        outcome = self.started(form, order, first=(who, ("Mail goes to", account.full_address), *joining))
        waived = [f"You are waiving this: {row.rule}" for row in account.overrides.all()]
        return replace(outcome, warnings=[*debts, *waived, *outcome.warnings])


def _served(services: QuerySet[Service]) -> QuerySet[Premises]:
    return Premises.objects.filter(pk__in=services.values("premises"))


@account_task("add-service/", "add_service", permission=TAKE, group="Service", order=10)
class AddService(ApplicationTask, AccountTask):
    title = "Add a service"

    def familiar(self) -> QuerySet[Premises]:
        return _served(self.account.services.all())

    def page_context(self) -> dict[str, Any]:
        return {**super().page_context(), "debts": old_debts(self.account.member, today())}

    def form_arguments(self) -> dict[str, Any]:
        return {**self.where(), "member": self.account.member, "new_account": False}

    def perform(self, form: ApplicationForm) -> Outcome:
        application, waiver = form.application(), form.override_reason
        return self.started(
            form, request_start(account=self.account, application=application, waiver=waiver, on=today(), by=self.user)
        )


@account_task("transfer-service/", "transfer_service", permission=TAKE, group="Service", order=12)
class TransferService(ServiceTask, ApplicationTask):
    title = "Transfer to another premises"
    confirm_label = "Order the transfer"
    template = ApplicationTask.template

    @classmethod
    def services(cls, account: Account, today: date) -> QuerySet[Service]:
        return first_at_each_premises(account)

    def page_context(self) -> dict[str, Any]:
        return {**super().page_context(), **ApplicationTask.page_context(self)}

    def form_arguments(self) -> dict[str, Any]:
        return {**self.where(), "member": self.account.member, "new_account": False, "leaving": self.service}

    def perform(self, form: ApplicationForm) -> Outcome:
        stop, start = transfer(
            service=self.service,
            stop_day=form.cleaned_data["stop_day"],
            application=form.application(),
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        rows = effects.ordered(stop, "Stops")
        if start.account_id == stop.account_id:
            rows.append(("The account", "Moves too, with its balance, deposit and plans"))
        else:
            source = current_book().rules.on(today()).source("collections.transfer_within_class_only")
            why = f"A balance cannot pass between residential and other service ({source})"
            rows += [("A new account is opened", why), *settlement(self.account, stop.wanted)]
        return self.started(form, start, first=(*rows, ("Mail goes to", stop.forwarding or self.account.full_address)))
