from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from members.desk.account_task import account_task
from members.desk.service_task import ServiceTask
from members.rate_changes.admin import RATES
from members.services.models import Service
from members.yearly_use.operations import keep_schedule
from members.yearly_use.queries import misfits
from tariffs.common import menu
from tariffs.common.fields import ReasonField
from tariffs.common.pages import page, render, staff
from tariffs.common.task_page import Outcome
from tariffs.queries import today

VIEW = "members.view_account"

menu.add("Members", "Use and schedule", icon="rule", url_name="yearly_use", permission=VIEW, order=80)


@page("yearly-use/", "yearly_use", permission=VIEW)
def yearly_use(request: HttpRequest) -> HttpResponse:
    rows = Paginator(misfits(today()), 100).get_page(request.GET.get("page"))
    services = Service.objects.select_related("account__member", "premises").in_bulk([row.service_id for row in rows])
    return render(
        request,
        "members/yearly_use/list.html",
        title="Use and schedule",
        year=today().year - 1,
        rows=rows,
        found=[(row, services[row.service_id]) for row in rows],
        may_act=staff(request).has_perm(RATES),
    )


class KeepForm(forms.Form):
    reason = ReasonField(help_text="Such as: An irrigation pump, run only in summer.")


@account_task("rate/keep/", "keep_schedule", permission=RATES)
class KeepSchedule(ServiceTask):
    title = confirm_label = "Keep the schedule"
    intro = "The service leaves the list until next year, and the reason goes on the account's timeline."
    form_class = KeepForm
    previews = False

    def back_url(self) -> str:
        return reverse("admin:yearly_use")

    def perform(self, form: KeepForm) -> Outcome:
        keep_schedule(service=self.service, on=today(), by=self.user, **form.cleaned_data)
        return Outcome(f"{self.service} stays on its schedule.")
