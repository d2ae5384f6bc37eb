"""The tasks of a sales contract."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from billing.purchases import forms, operations, settling
from billing.purchases.models import AvoidedCost, Option, Purchase, SalesContract
from billing.purchases.pricing import demand_rate, energy_rate
from billing.purchases.queries import settled_to
from members.accounts.models import Account
from members.desk.account_task import AccountTask, account_task
from members.rate_changes.admin import MeteredServiceTask
from tariffs.common.days import written
from tariffs.common.money import dollars, figure, price
from tariffs.common.pages import page
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import current_book, today

VIEW, CHANGE, COSTS = "billing.view_salescontract", "billing.change_salescontract", "billing.change_avoidedcost"
_CONTRACT = "sales/<int:contract_id>/"


def _rows(purchases: Iterable[Purchase], label: str = "") -> list[tuple[str, str]]:
    return [
        (
            f"{label}{written(each.start)} to {written(each.end)}",
            f"{figure(each.kwh)} kWh: {dollars(abs(each.net))} {'charged' if each.net < 0 else 'to the member'}",
        )
        for each in purchases
    ]


@account_task("sales/start/", "start_sales_contract", permission=CHANGE, group="Service", order=34)
class StartContract(MeteredServiceTask):
    title = "Sell a generator's output"
    intro = "For a generator that runs in parallel and is not net-metered. One that sells nothing needs no contract."
    form_class = forms.ContractForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return True

    def form_arguments(self) -> dict[str, Any]:
        return {"user": self.user}

    def perform(self, form: forms.ContractForm) -> Outcome:
        data = form.cleaned_data
        terms = form.terms if data["option"] == Option.CAPACITY else None
        names = ("option", "kw", "start", "by_check", "capacity_from", "months")
        contract = operations.start_contract(
            service=self.service,
            meter=form.meter if data["number"] else None,
            terms=terms,
            waiver=form.override_reason,
            on=today(),
            by=self.user,
            **{name: data[name] for name in names if name in data},
        )
        rows = [*contract_facts(contract), ("Measured by", data["number"] or "The service's own meter")]
        return Outcome(f"{contract} is recorded.", rows, next_url=contract.get_absolute_url())


def contract_facts(contract: SalesContract) -> list[tuple[str, str]]:
    rules = current_book().rules.on(max(contract.start, today()))
    facts = [("Terms", contract.get_option_display()), ("From", written(contract.start))]
    if end := contract.effective_end:
        facts.append(("Until", written(end)))
    if contract.capacity_from and contract.term_end:
        terms = operations.CapacityTerms(**{name: getattr(contract, name) for name in forms.TERMS})
        facts += [("Capacity", f"{written(contract.capacity_from)} to at least {written(contract.term_end)}")]
        facts += [("Prices", str(terms))]
    if contract.option != Option.WHOLESALER:
        facts.append(("Paid by", "Check" if contract.by_check else "Credit on the account"))
    mills = f"{figure(rules.generation.charge_mills)} mill a kWh ({rules.source('generation.charge_mills')})"
    return [*facts, ("Charge", mills)]


class _ContractTask(AccountTask):
    @cached_property
    def contract(self) -> SalesContract:
        theirs = SalesContract.objects.filter(service__account=self.account)
        return get_object_or_404(theirs, pk=self.kwargs["contract_id"])

    def back_url(self) -> str:
        return self.contract.get_absolute_url()

    def page_context(self) -> dict[str, Any]:
        name = f"{self.contract.service}, settled to {written(settled_to(self.contract))}"
        return {**super().page_context(), "service_name": name}

    def settled(self, message: str, rows: list[tuple[str, str]]) -> Outcome:
        """Settle what has become due, and show it."""
        made = settling.settle(contract=self.contract, on=today(), by=self.user)
        waiting = self.contract.waiting
        return Outcome(message, rows + _rows(made), [f"The next statement waits. {waiting}"] if waiting else [])


@account_task(f"{_CONTRACT}reading/", "read_sales_meter", permission=CHANGE)
class ReadMeter(_ContractTask):
    title = "Enter the second meter's reading"
    form_class = forms.ReadingForm

    def perform(self, form: forms.ReadingForm) -> Outcome:
        operations.read_meter(contract=self.contract, on=today(), by=self.user, **form.cleaned_data)
        return self.settled("The reading is recorded.", [("Reading", figure(form.cleaned_data["reading"]))])


@account_task(f"{_CONTRACT}meter/", "set_sales_meter", permission=CHANGE)
class SetMeter(_ContractTask):
    title = "Set or exchange the second meter"
    form_class = forms.MeterForm

    def perform(self, form: forms.MeterForm) -> Outcome:
        day, closing = form.cleaned_data["day"], form.cleaned_data["closing"]
        old = self.contract.meters.order_by("start").last()
        meter = form.meter._replace(multiplier=form.meter.multiplier or (old.multiplier if old else Decimal(1)))
        operations.set_meter(contract=self.contract, meter=meter, day=day, closing=closing, on=today(), by=self.user)
        effects = [("Meter", meter.number), ("Multiplier", figure(meter.multiplier)), ("From", written(day))]
        return Outcome("The meter is set.", effects)


@account_task(f"{_CONTRACT}terms/", "change_sales_terms", permission=CHANGE)
class ChangeTerms(_ContractTask):
    title = "Adjust the prices and factors"
    intro = "They apply to every period that is not settled yet."
    form_class = forms.TermsForm

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {name: getattr(self.contract, name) for name in forms.TERMS}}

    def perform(self, form: forms.TermsForm) -> Outcome:
        reason = form.cleaned_data["reason"]
        operations.change_terms(contract=self.contract, terms=form.terms, reason=reason, on=today(), by=self.user)
        return Outcome("The terms are adjusted.", contract_facts(self.contract))


@account_task(f"{_CONTRACT}end/", "end_sales_contract", permission=CHANGE)
class EndContract(_ContractTask):
    title = "End the contract"
    form_class = forms.EndForm

    def form_arguments(self) -> dict[str, Any]:
        return {"user": self.user}

    def perform(self, form: forms.EndForm) -> Outcome:
        end = form.cleaned_data["end"]
        operations.end_contract(contract=self.contract, end=end, waiver=form.override_reason, on=today(), by=self.user)
        return self.settled(f"The contract ends on {written(end)}.", [("Ends", written(end))])


@account_task(f"{_CONTRACT}by-hand/", "settle_sales_by_hand", permission=CHANGE)
class SettleByHand(_ContractTask):
    title = "Settle a period by hand"
    intro = "For a failed meter, or kWh that the buyer reports."
    form_class = forms.ByHandForm

    def perform(self, form: forms.ByHandForm) -> Outcome:
        purchase = settling.settle_by_hand(contract=self.contract, on=today(), by=self.user, **form.cleaned_data)
        return Outcome(f"{purchase} is issued.", _rows([purchase]))


@account_task(f"{_CONTRACT}<int:purchase_id>/cancel/", "cancel_purchase", permission=CHANGE)
class CancelPurchase(_ContractTask):
    title = "Cancel a statement"
    intro = "Later statements are cancelled with it."
    form_class = forms.CancelForm

    def perform(self, form: forms.CancelForm) -> Outcome:
        purchase = get_object_or_404(self.contract.purchases, pk=self.kwargs["purchase_id"])
        cancelled = settling.cancel_from(
            purchase=purchase, reason=form.cleaned_data["reason"], on=today(), by=self.user
        )
        message, rows = f"Statements cancelled: {len(cancelled)}.", _rows(cancelled, "Cancelled: ")
        if any(each.by_check for each in cancelled):
            rows.append(("Checks", "Tell accounts payable: a check that has gone out counts against the next."))
        if form.cleaned_data["again"]:
            return self.settled(message, rows)
        return Outcome(message, rows, ["The nightly job settles these periods again, unless you do so by hand first."])


@page("generation-sales/avoided-cost/", "enter_avoided_cost", permission=COSTS)
class EnterCost(TaskPage):
    title = "Enter a month's avoided cost"
    intro = "Sum the month's bills from every power supplier. Demand and the peaks are needed only for option III."
    form_class = forms.CostForm
    back_to = "generation_sales"

    def form_arguments(self) -> dict[str, Any]:
        asked = self.request.GET.get("cost", "")
        cost = AvoidedCost.objects.filter(pk=asked).first() if asked.isdecimal() else None
        if cost is None:
            return {}
        initial = {name: getattr(cost, name) for name in ("energy_cost", "kwh", "kw", "source")}
        initial |= {"month": cost.month.isoformat(), "demand_cost": cost.demand_cost if cost.kw else None}
        local = (peak.astimezone(current_book().zone).replace(tzinfo=None) for peak in cost.peaks)
        return {"initial": initial | {f"peak_{week}": peak for week, peak in enumerate(local, 1)}}

    def perform(self, form: forms.CostForm) -> Outcome:
        given = {name: value for name, value in form.cleaned_data.items() if not name.startswith("peak_")}
        cost = operations.enter_avoided_cost(peaks=form.peaks, on=today(), by=self.user, **given)
        rows = [("Energy", f"{price(energy_rate(cost))} a kWh")]
        if (rate := demand_rate(cost)) is not None:
            rows.append(("Capacity", f"{price(rate)} a kW"))
        issued = Purchase.objects.filter(month=cost.month, cancelled=None).exclude(energy_rate=None).count()
        warnings = [f"Statements already issued for this month keep their prices until cancelled: {issued}."]
        return Outcome(f"{cost} is entered.", rows, warnings if issued else [])
