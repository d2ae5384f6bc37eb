"""Reading a notice, and sending it again."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from billing.notices.access import SEND, VIEW
from billing.notices.emailing import has_mail_server
from billing.notices.letters import notice_pdf
from billing.notices.markup import groups
from billing.notices.message import file_name
from billing.notices.models import Notice
from billing.notices.operations import send_copy
from billing.notices.sources import NO_MAIL_SERVER
from billing.paper.response import pdf_response
from members.accounts.models import Account, Delivery
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import has
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome
from tariffs.queries import today


@page("notices/<int:notice_id>/", "notice", permission=VIEW)
def notice_page(request: HttpRequest, notice_id: int) -> HttpResponse:
    notice = get_object_or_404(Notice, pk=notice_id)
    context: dict[str, Any] = {"account": notice.account, "notice": notice, "groups": groups(notice.body)}
    return render(request, "billing/notices/notice.html", title=notice.title, **context)


@page("notices/<int:notice_id>/pdf/", "notice_pdf", permission=VIEW)
def notice_file(request: HttpRequest, notice_id: int) -> HttpResponse:
    notice = get_object_or_404(Notice, pk=notice_id)
    return pdf_response(notice_pdf(notice), file_name(notice))


class CopyForm(forms.Form):
    delivery = forms.ChoiceField(label="Send it", choices=Delivery.choices)


class _SendCopy(AccountTask):
    intro = "The copy goes to the address that is on the account now."
    confirm_label = "Send the copy"

    def original(self, form: Any) -> Notice:
        raise NotImplementedError

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {"delivery": self.account.delivery if self.account.member.email else Delivery.PAPER}}

    def perform(self, form: Any) -> Outcome:
        original = self.original(form)
        copy = send_copy(notice=original, delivery=form.cleaned_data["delivery"], on=today(), by=self.user)
        effects = [
            ("Copy of", f"{original.bill or original.title} of {written(original.date)}"),
            ("To", copy.email or f"{copy.name}, {copy.full_address}"),
            ("When", "Within a minute or so" if copy.email else "With the next print file"),
        ]
        warnings = [NO_MAIL_SERVER] if copy.email and not has_mail_server() else []
        return Outcome("The copy is in the outbox.", effects, warnings)


@account_task("notices/<int:notice_id>/resend/", "resend_notice", permission=SEND)
class Resend(_SendCopy):
    title = "Send again"
    form_class = CopyForm

    @cached_property
    def notice(self) -> Notice:
        return get_object_or_404(self.account.notices, pk=self.kwargs["notice_id"])

    def back_url(self) -> str:
        return self.notice.get_absolute_url()

    def original(self, form: Any) -> Notice:
        return self.notice.copy_of or self.notice


class _BillChoice(forms.ModelChoiceField):
    def label_from_instance(self, notice: Any) -> str:
        return f"{written(notice.bill.bill_date)}: {dollars(notice.bill.amount_due)} due ({notice.bill})"


class BillCopyForm(CopyForm):
    def __init__(self, *args: Any, account: Account, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        bills = account.notices.filter(bill__isnull=False, bill__cancellation=None, copy_of=None)
        self.fields["bill"] = _BillChoice(bills.select_related("bill").order_by("-pk"), empty_label=None)
        self.order_fields(["bill"])


@account_task("send-bill/", "send_bill_copy", permission=SEND, group="Billing", order=60)
class SendBillCopy(_SendCopy):
    title = "Send a copy of a bill"
    form_class = BillCopyForm
    is_offered = has("bills", cancellation=None)

    def form_arguments(self) -> dict[str, Any]:
        return {**super().form_arguments(), "account": self.account}

    def original(self, form: Any) -> Notice:
        return form.cleaned_data["bill"]
