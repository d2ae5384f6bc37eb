"""A payment's page, what can be done from it, and the suspense list."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property

from billing.notices.queries import notices_of
from billing.payments import corrections
from billing.payments.access import CORRECT, REFUND, TAKE, VIEW
from billing.payments.forms import MoveForm, ReasonForm, ReturnForm, SuspenseRefundForm
from billing.payments.models import Payment, Status, Tender
from billing.payments.notices import RECEIPT, RETURNED_PAYMENT
from billing.payments.previews import ledger_effects, what_it_paid
from billing.payments.queries import in_suspense
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today


@page("payments/<int:payment_id>/", "payment", permission=VIEW)
def payment_page(request: HttpRequest, payment_id: int) -> HttpResponse:
    payment = get_object_or_404(Payment, pk=payment_id)
    posted, unplaced = payment.status == Status.POSTED, payment.status == Status.SUSPENSE
    tasks = (
        ("Place on an account", "move_payment", CORRECT, unplaced),
        ("Move to another account", "move_payment", CORRECT, posted and payment.tender != Tender.DRAFT),
        ("Returned by the bank", "return_payment", CORRECT, (posted or unplaced) and payment.tender != Tender.CASH),
        ("Refund to the payer", "refund_suspense", REFUND, unplaced),
        ("Void", "void_payment", TAKE, posted and payment.drawer and not payment.drawer.closed_on),
    )
    return render(
        request,
        "billing/payments/payment.html",
        title=str(payment),
        payment=payment,
        paid=what_it_paid(payment) if posted else [],
        receipt=notices_of(RECEIPT, [payment.pk]).first(),
        notice=notices_of(RETURNED_PAYMENT, [payment.pk]).first(),
        tasks=[
            (title, reverse(f"admin:{name}", args=[payment.pk]))
            for title, name, permission, fits in tasks
            if fits and request.user.has_perm(permission)
        ],
    )


@page("payments/suspense/", "suspense", permission=VIEW)
def suspense_page(request: HttpRequest) -> HttpResponse:
    payments = list(in_suspense().select_related("batch").order_by("date", "pk"))
    total = sum(payment.amount for payment in payments)
    return render(request, "billing/payments/suspense.html", title="Suspense", payments=payments, total=total)


class PaymentTask(TaskPage):
    template = "billing/payments/task.html"

    @cached_property
    def payment(self) -> Payment:
        return get_object_or_404(Payment, pk=self.kwargs["payment_id"])

    def back_url(self) -> str:
        return self.payment.get_absolute_url()

    def page_context(self) -> dict[str, Any]:
        # Read again, since a preview leaves its changes on the object that it was given.
        return {"payment": get_object_or_404(Payment, pk=self.payment.pk)}


@page("payments/<int:payment_id>/move/", "move_payment", permission=CORRECT)
class MovePayment(PaymentTask):
    title = "Put a payment on the right account"
    intro = "It keeps its date, so it is on time if it was. There is no fee."
    form_class = MoveForm

    def perform(self, form: MoveForm) -> Outcome:
        account, was_on = form.cleaned_data["account"], self.payment.account
        with ledger_effects(was_on, account) as effects:
            corrections.move_payment(payment=self.payment, on=today(), by=self.user, **form.cleaned_data)
        effects.append(("Payment dated", written(self.payment.date)))
        url = "" if was_on else reverse("admin:suspense")
        return Outcome(f"The payment is on account {account.number}.", effects, next_url=url)


@page("payments/<int:payment_id>/return/", "return_payment", permission=CORRECT)
class ReturnPayment(PaymentTask):
    title = "Record a returned payment"
    intro = "The payment is reversed, the returned payment charge is added, and the member is told."
    form_class = ReturnForm

    def form_arguments(self) -> dict[str, Any]:
        return {"user": self.user}

    def perform(self, form: ReturnForm) -> Outcome:
        data, waiver = form.cleaned_data, form.override_reason
        with ledger_effects(self.payment.account) as effects:
            corrections.return_payment(
                payment=self.payment, on=data["on"], reason=data["reason"], waiver=waiver, by=self.user
            )
        told = "Sent to the member" if self.payment.account else "None, since the payer is unknown"
        warnings = ["You are waiving the returned payment charge."] if waiver and self.payment.account else []
        return Outcome("The payment is recorded as returned.", [*effects, ("Notice", told)], warnings)


@page("payments/<int:payment_id>/void/", "void_payment", permission=TAKE)
class VoidPayment(PaymentTask):
    title = "Void a payment"
    intro = "For a payment that was keyed wrongly. Take back the receipt, then enter the right payment."
    form_class = ReasonForm

    def perform(self, form: ReasonForm) -> Outcome:
        with ledger_effects(self.payment.account) as effects:
            corrections.void_payment(payment=self.payment, on=today(), by=self.user, **form.cleaned_data)
        return Outcome("The payment is void.", effects)


@page("payments/<int:payment_id>/refund/", "refund_suspense", permission=REFUND)
class RefundFromSuspense(PaymentTask):
    title = "Refund a payment from suspense"
    intro = "For money that belongs to none of the cooperative's accounts. Accounts payable writes the check."
    form_class = SuspenseRefundForm

    def perform(self, form: SuspenseRefundForm) -> Outcome:
        corrections.refund_from_suspense(payment=self.payment, on=today(), by=self.user, **form.cleaned_data)
        effects = [("Refund", dollars(self.payment.amount)), ("To", form.cleaned_data["payee"])]
        return Outcome("The payment is recorded as refunded.", effects)
