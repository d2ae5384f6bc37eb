from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from billing.closing.access import VIEW
from billing.closing.periods import Books
from billing.energy_optimization.models import ProgramCost
from billing.energy_optimization.operations import enter_cost
from billing.energy_optimization.queries import reconciliation
from billing.ledger.queries import snapshot
from tariffs.common import menu, roles
from tariffs.common.days import written
from tariffs.common.fields import DayField, MoneyField
from tariffs.common.money import dollars
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.spreadsheet import csv_download
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today

ENTER = "billing.add_programcost"

roles.grant(ENTER, to=(Role.BILLING_CLERK, Role.RATE_ANALYST))
menu.add("Reports", "EO reconciliation", icon="balance", url_name="eo_reconciliation", permission=VIEW, order=19)


@page("eo/", "eo_reconciliation", permission=VIEW)
def eo_reconciliation(request: HttpRequest) -> HttpResponse:
    with snapshot():
        books = Books()
        earliest = ProgramCost.objects.order_by("date").values_list("date", flat=True).first() or books.first
        years = range(min(earliest, books.first, books.today).year, books.today.year + 1)
        year = next((each for each in years if str(each) == request.GET.get("year")), years[-1])
        rows = reconciliation(books, year)
        costs = list(ProgramCost.objects.filter(date__year=year).select_related("by").order_by("date", "pk"))
    if "csv" in request.GET:
        header = ("Month", "Collected", "Program cost", "Over or under-recovered")
        return csv_download(f"eo-reconciliation-{year}", header, rows)
    facts: dict[str, Any] = {"year": year, "years": years, "rows": rows, "costs": costs, "left": abs(rows[-1].balance)}
    return render(request, "billing/energy_optimization/year.html", title="EO reconciliation", **facts)


class CostForm(forms.Form):
    day = DayField(label="Incurred on", initial=today)
    description = forms.CharField(label="For", max_length=200, help_text="Such as: Rebates for March, voucher 1182.")
    amount = MoneyField(min_value=None, help_text="A negative amount corrects an earlier entry.")


@page("eo/cost/", "enter_eo_cost", permission=ENTER)
class EnterCost(TaskPage):
    title = "Enter an EO program cost"
    intro = "Take it from the general ledger. It counts in the reconciliation, and posts nothing here."
    confirm_label = "Enter the cost"
    form_class = CostForm
    back_to = "eo_reconciliation"

    def perform(self, form: CostForm) -> Outcome:
        cost = enter_cost(on=today(), by=self.user, **form.cleaned_data)
        effects = [(cost.description, f"{dollars(cost.amount)} on {written(cost.date)}")]
        return Outcome("The cost is entered.", effects, next_url=f"{self.back_url()}?year={cost.date.year}")
