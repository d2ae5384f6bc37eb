from typing import Any

from django import forms
from django.urls import reverse

from billing.notices import rate_change, tasks
from billing.notices.access import ANNOUNCE
from billing.notices.kinds import RATE_CHANGE
from billing.notices.markup import groups
from billing.notices.wording import Writer
from members.accounts.models import Delivery
from tariffs.common.days import written
from tariffs.common.fields import ReasonField
from tariffs.common.pages import page
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.common.workers import hand_out
from tariffs.queries import today


class _RevisionChoice(forms.ModelChoiceField):
    def label_from_instance(self, revision: Any) -> str:
        return f"{revision.schedule.code}, {revision.schedule.name}: from {written(revision.effective)}"


class AnnouncementForm(forms.Form):
    revision = _RevisionChoice(None, help_text="Approved revisions of schedules, recent or yet to take effect.")
    explanation = ReasonField(
        required=False, max_length=1500, help_text="Why the prices change. It goes in the notice."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choice: Any = self.fields["revision"]
        choice.queryset = rate_change.announceable(today())
        choice.empty_label = "Choose a revision" if choice.queryset.exists() else "There is none to announce"


@page("notices/rate-change/", "announce_rates", permission=ANNOUNCE)
class Announce(TaskPage):
    title = "Send a rate change notice"
    intro = "Each account on the schedule is told once. Doing this again reaches only those that have joined since."
    confirm_label = "Send the notices"
    form_class = AnnouncementForm

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {"revision": self.request.GET.get("revision")}}

    def back_url(self) -> str:
        return f"{reverse('admin:billing_notice_changelist')}?kind={RATE_CHANGE.code}"

    def perform(self, form: Any) -> Outcome:
        on = today()
        announcement = rate_change.announce(**form.cleaned_data, on=on, by=self.user)
        hand_out([tasks.queue_announcement.s(announcement.pk)])
        accounts = rate_change.untold_accounts(announcement.revision, on)
        total, emailed = accounts.count(), accounts.filter(delivery=Delivery.EMAIL).exclude(member__email="").count()
        first = accounts.earliest("pk")
        context = {"account": first, "name": first.member.name, "date": on, **rate_change.letter_context(announcement)}
        sample = Writer().write(RATE_CHANGE, context)
        return Outcome(
            f"The notice is being queued for {total:,} account{'s' * (total != 1)}.",
            [("By email", f"{emailed:,}"), ("By mail", f"{total - emailed:,}")],
            [f"The standard wording is used: {sample.template_fault}"] if sample.template_fault else [],
            template="billing/notices/sample.html",
            context={"subject": sample.subject, "groups": groups(sample.body)},
        )
