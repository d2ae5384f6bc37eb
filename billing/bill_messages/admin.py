from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import F, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property

from billing.bill_messages.models import BillMessage
from billing.bill_messages.operations import withdraw_message, write_message
from members.accounts.models import Account
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import has
from members.desk.registry import Panel, account_panels
from tariffs.catalog.models import Schedule
from tariffs.common import menu, roles
from tariffs.common.days import add_months
from tariffs.common.fields import DayField
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today

VIEW, CHANGE, TO_ONE_ACCOUNT = "billing.view_billmessage", "billing.change_billmessage", "billing.message_account"
_DAY = timedelta(days=1)

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant(CHANGE, to=(Role.BILLING_CLERK,))
roles.grant(TO_ONE_ACCOUNT, to=(Role.CSR, Role.BILLING_CLERK))
menu.add("Billing", "Bill messages", icon="campaign", url_name="bill_messages", permission=VIEW, order=70)


class MessageForm(forms.Form):
    text = forms.CharField(label="Message", max_length=1000, widget=forms.Textarea(attrs={"rows": 5}))
    schedule = forms.ModelChoiceField(Schedule.objects.all(), required=False, label="For", empty_label="All bills")
    first = DayField(label="On bills dated from")
    last = DayField(label="Through", required=False, help_text="Blank to keep it on until it is withdrawn.")

    def __init__(self, *args: Any, message: BillMessage, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {
            "text": message.text,
            "schedule": message.schedule,
            "first": message.start,
            "last": message.last_day,
        }
        if message.account:
            del self.fields["schedule"]


class Writing(TaskPage):
    intro = "The text is copied onto each bill as it is issued. Bills that are already issued do not change."
    confirm_label = "Save the message"
    previews = False
    form_class = MessageForm

    @cached_property
    def message(self) -> BillMessage:
        return BillMessage(start=today(), end=add_months(today(), 1))

    def form_arguments(self) -> dict[str, Any]:
        return {"message": self.message}

    def back_url(self) -> str:
        return self.message.account.get_absolute_url() if self.message.account else reverse("admin:bill_messages")

    def perform(self, form: MessageForm) -> Outcome:
        entered = form.cleaned_data
        write_message(
            text=entered["text"],
            start=entered["first"],
            end=entered["last"] and entered["last"] + _DAY,
            schedule=entered.get("schedule"),
            account=self.message.account,
            replacing=self.message,
        )
        return Outcome("The message is saved.")


@page("bill-messages/new/", "write_bill_message", permission=CHANGE)
class WriteMessage(Writing):
    title = "Write a bill message"


@account_task("bill-message/", "message_account", permission=TO_ONE_ACCOUNT, group="Billing", order=80)
class MessageAccount(Writing, AccountTask):
    title = "Add a bill message"

    @cached_property
    def message(self) -> BillMessage:
        return BillMessage(start=today(), end=add_months(today(), 1), account=self.account)


@page("bill-messages/<int:message_id>/", "edit_bill_message", permission=CHANGE)
class EditMessage(Writing):
    title = "Edit a bill message"

    @cached_property
    def message(self) -> BillMessage:
        return get_object_or_404(BillMessage, pk=self.kwargs["message_id"])


@page("bill-messages/<int:message_id>/withdraw/", "withdraw_bill_message", permission=CHANGE)
class WithdrawMessage(TaskPage):
    title = "Withdraw a bill message"
    confirm_label = "Withdraw it"
    previews = False
    template = "billing/bill_messages/withdraw.html"
    back_to = "bill_messages"

    def page_context(self) -> dict[str, Any]:
        return {"message": get_object_or_404(BillMessage, pk=self.kwargs["message_id"])}

    def perform(self, form: forms.Form) -> Outcome:
        withdraw_message(message=self.page_context()["message"])
        return Outcome("The message is withdrawn. Bills that carry it keep it.")


@page("bill-messages/", "bill_messages", permission=VIEW)
def message_list(request: HttpRequest) -> HttpResponse:
    rows = BillMessage.objects.select_related("schedule", "account__member").order_by(
        F("end").desc(nulls_first=True), "-start", "-pk"
    )
    shown = Paginator(rows, 50).get_page(request.GET.get("page"))
    return render(request, "billing/bill_messages/list.html", title="Bill messages", rows=shown, today=today())


@account_panels(permission=VIEW, order=70, when=has("bill_messages"))
def waiting_messages(account: Account, day: date) -> Iterator[Panel]:
    if waiting := list(account.bill_messages.filter(Q(end=None) | Q(end__gt=day)).order_by("start", "pk")):
        yield Panel("billing/bill_messages/panel.html", {"messages": waiting}, side=True)
