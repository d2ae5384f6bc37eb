from decimal import Decimal
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.functional import cached_property

from billing.ledger.queries import balance
from billing.payments import counter
from billing.payments.access import ANY_DRAWER, TAKE, VIEW_DRAWERS
from billing.payments.forms import CloseDrawerForm, CounterForm, OpenDrawerForm
from billing.payments.models import COUNTER_TENDERS, Drawer, Tender
from billing.payments.previews import ledger_effects, what_it_paid
from members.desk.account_task import AccountTask, account_task
from members.desk.registry import account_flags
from tariffs.common.authors import name_of
from tariffs.common.days import written
from tariffs.common.money import ZERO, dollars
from tariffs.common.pages import page, render, staff
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today


@account_task("pay/", "take_payment", permission=TAKE, group="Payments", order=10)
class TakePayment(AccountTask):
    title = "Take a payment"
    confirm_label = "Take the payment"
    form_class = CounterForm
    template = "billing/payments/take.html"

    def get(self, request: HttpRequest, **arguments: Any) -> HttpResponse:
        drawer = counter.open_drawer_of(self.user)
        if drawer is None:
            return redirect(f"{reverse('admin:my_drawer')}?account={self.account.pk}")
        if drawer.date != today():
            messages.warning(request, f"Close your drawer of {written(drawer.date)} before you take a payment.")
            return redirect(drawer)
        return super().get(request, **arguments)

    def form_arguments(self) -> dict[str, Any]:
        owed = balance(self.account.pk)
        return {"initial": {"amount": owed if owed > 0 else None}}

    def page_context(self) -> dict[str, Any]:
        return {**super().page_context(), "flags": account_flags.gather(self.user, self.account, today())}

    def perform(self, form: CounterForm) -> Outcome:
        data = form.cleaned_data
        with ledger_effects(self.account) as effects:
            payment = counter.take_payment(account=self.account, on=today(), by=self.user, **data)
        effects += [(f"Goes to: {what}", dollars(amount)) for what, amount in what_it_paid(payment)]
        if payment.date != today():
            effects.append(("Payment dated", written(payment.date)))
        message = f"{dollars(payment.amount)} received."
        if change := (data["tendered"] or payment.amount) - payment.amount:
            effects.append(("Change to give", dollars(change)))
            message += f" Give {dollars(change)} in change."
        twins = self.account.payments.filter(date=payment.date, amount=payment.amount, status=payment.status)
        warnings = ["This account already has a payment of this amount on this day."] if twins.count() > 1 else []
        return Outcome(message, effects, warnings, payment.get_absolute_url())


@page("drawers/mine/", "my_drawer", permission=TAKE)
class MyDrawer(TaskPage):
    title = confirm_label = "Open my drawer"
    intro = "Every payment that you take goes into this drawer until you count and close it."
    form_class = OpenDrawerForm
    previews = False

    def get(self, request: HttpRequest, **arguments: Any) -> HttpResponse:
        drawer = counter.open_drawer_of(self.user)
        return redirect(drawer) if drawer else super().get(request, **arguments)

    def form_arguments(self) -> dict[str, Any]:
        last = Drawer.objects.filter(cashier=self.user).order_by("pk").last()
        return {"initial": {"opening_float": last and last.opening_float}}

    def perform(self, form: OpenDrawerForm) -> Outcome:
        drawer = counter.open_drawer(cashier=self.user, on=today(), **form.cleaned_data)
        waiting = self.request.GET.get("account", "")
        to_pay = waiting.isascii() and waiting.isdigit()
        url = reverse("admin:take_payment", args=[waiting]) if to_pay else drawer.get_absolute_url()
        return Outcome("Your drawer is open.", next_url=url)


@page("drawers/<int:drawer_id>/", "drawer", permission=VIEW_DRAWERS)
def drawer_page(request: HttpRequest, drawer_id: int) -> HttpResponse:
    drawer, user = get_object_or_404(Drawer.objects.select_related("cashier"), pk=drawer_id), staff(request)
    taken, expected = counter.takings(drawer), counter.should_hold(drawer)
    counts = {count.tender: count for count in drawer.counts.all()}
    rows = [
        {
            "tender": tender.label,
            "taken": taken[tender],
            "expected": expected[tender],
            "count": (count := counts.get(tender)),
            "result": counter.over_or_short(count.over) if count else "",
        }
        for tender in COUNTER_TENDERS
    ]
    return render(
        request,
        "billing/payments/drawer.html",
        title=f"{drawer}: {name_of(drawer.cashier)}, {written(drawer.date)}",
        drawer=drawer,
        rows=rows,
        taken=sum(taken.values()),
        deposit=_deposit(drawer, {tender: count.counted for tender, count in counts.items()}) if counts else None,
        payments=drawer.payments.select_related("account__member").order_by("pk"),
        others=drawer.other_receipts.select_related("posting__account__member").order_by("pk"),
        may_close=user.has_perm(TAKE) and (user == drawer.cashier or user.has_perm(ANY_DRAWER)),
    )


def _deposit(drawer: Drawer, counted: dict[str, Decimal]) -> Decimal:
    """What goes to the bank. The float stays, and the terminal settles cards."""
    return sum((amount for tender, amount in counted.items() if tender != Tender.CARD), -drawer.opening_float)


@page("drawers/<int:drawer_id>/close/", "close_drawer", permission=TAKE)
class CloseDrawer(TaskPage):
    title = "Count and close the drawer"
    intro = "Enter what is in the drawer. A closed drawer cannot be changed."
    confirm_label = "Close the drawer"
    form_class = CloseDrawerForm

    @cached_property
    def drawer(self) -> Drawer:
        return get_object_or_404(Drawer, pk=self.kwargs["drawer_id"])

    def back_url(self) -> str:
        return self.drawer.get_absolute_url()

    def perform(self, form: CloseDrawerForm) -> Outcome:
        data = form.cleaned_data
        counted = {tender.value: data[tender] or ZERO for tender in COUNTER_TENDERS}
        counts = counter.close_drawer(
            drawer=self.drawer, counted=counted, explanation=data["explanation"], on=today(), by=self.user
        )
        effects = [(str(count), f"{dollars(count.counted)}. {counter.over_or_short(count.over)}") for count in counts]
        return Outcome("The drawer is closed.", [*effects, ("For the bank", dollars(_deposit(self.drawer, counted)))])
