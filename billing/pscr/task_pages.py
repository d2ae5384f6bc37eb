from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.db import transaction
from django.urls import reverse

from billing.payments.queries import closed_accounts
from billing.pscr.access import ENTER, FILE, RECONCILE
from billing.pscr.models import PowerCost
from billing.pscr.operations import adopt_factor, enter_cost, mark_filed
from billing.pscr.pages import MONTH, month_of, month_url
from billing.pscr.queries import monthly_value, next_unbilled_month
from billing.pscr.reconciling import reconcile
from billing.pscr.statements import last_day, statement
from billing.pscr.tasks import post_reconciliation
from billing.pscr.wording import settlement, summary
from tariffs.common.days import add_months, written
from tariffs.common.fields import DayField, MoneyField, NumberField, ReasonField
from tariffs.common.money import ZERO, price
from tariffs.common.pages import page
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.editing.figure_pages import CHANGE as CHANGE_FIGURES
from tariffs.queries import current_book, today
from tariffs.rating.timing import MONTHS_A_YEAR


class MonthTask(TaskPage):
    """Its title has a place for the month."""

    def setup(self, *args: Any, **kwargs: Any) -> None:
        super().setup(*args, **kwargs)
        self.month = month_of(kwargs["year"], kwargs["month"])
        self.title = self.title.format(f"{self.month:%B %Y}")

    def back_url(self) -> str:
        return month_url(self.month)


class CostForm(forms.Form):
    cost = MoneyField(label="Power cost", min_value=ZERO, max_digits=13, help_text="Fuel and purchased power.")
    kwh = NumberField(min_value=Decimal(1))
    forecast = forms.BooleanField(label="This is a forecast", required=False)
    note = forms.CharField(max_length=200, required=False, help_text="Such as the supplier's invoice number.")

    def __init__(self, *args: Any, kwh_basis: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kwh"].label = f"kWh {kwh_basis}"


@page(MONTH + "cost/", "pscr_cost", permission=ENTER)
class EnterCost(MonthTask):
    title = "Power cost of {}"
    intro = "Leave out power that is billed to one member at cost or at market price, such as standby power."
    confirm_label = "Save the cost"
    form_class = CostForm

    def form_arguments(self) -> dict[str, Any]:
        entered = PowerCost.objects.filter(month=self.month).values("cost", "kwh", "note").first()
        return {
            "initial": {**(entered or {}), "forecast": today() <= last_day(self.month)},
            "kwh_basis": current_book().rules.on(self.month).pscr.kwh_basis,
        }

    def perform(self, form: CostForm) -> Outcome:
        entry = enter_cost(month=self.month, **form.cleaned_data, on=today(), by=self.user)
        found = statement(current_book(), self.month)
        each = ("Cost of a kWh", price(round(entry.cost / entry.kwh, 5)))
        changed = ["The statement that was filed will need amending."] if found.changed_since_filed else []
        effects = [each, *summary(found)] if found.booked else [each]
        return Outcome(f"The power cost of {self.month:%B %Y} is saved.", effects, changed)


class AdoptForm(forms.Form):
    month = forms.TypedChoiceField(label="For bills dated in", coerce=date.fromisoformat)
    months = forms.IntegerField(
        label="Months of cost", min_value=1, max_value=MONTHS_A_YEAR, initial=1, help_text="Ending with this one."
    )

    def __init__(self, *args: Any, first: date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field, months = self.fields["month"], (add_months(first, ahead) for ahead in range(2 * MONTHS_A_YEAR))
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(str(month), f"{month:%B %Y}") for month in months]


@page(MONTH + "adopt/", "pscr_adopt", permission=CHANGE_FIGURES)
class AdoptFactor(MonthTask):
    title = "Adopt a factor from the cost of {}"
    intro = "The formula's result becomes the monthly figure that bills use."
    confirm_label = "Adopt the factor"
    form_class = AdoptForm

    def form_arguments(self) -> dict[str, Any]:
        # A year's forecast sets the factor for its earlier months too.
        first = next_unbilled_month(add_months(self.month, 1 - MONTHS_A_YEAR))
        return {"first": first, "initial": {"month": str(max(first, self.month))}}

    def perform(self, form: AdoptForm) -> Outcome:
        month = form.cleaned_data["month"]
        before = monthly_value(current_book(), month)
        working = adopt_factor(**form.cleaned_data, costs_through=self.month, by=self.user)
        warnings = []
        if before is None or before.maximum is None:
            warnings.append(f"No authorized maximum has been entered for {month:%B %Y}, so none was applied.")
        if before and before.value not in (None, working.factor):
            warnings.append(f"This replaces {price(before.value or ZERO)}.")
        effects = [*working.steps, (f"Factor for {month:%B %Y}", f"{price(working.factor)} a kWh")]
        return Outcome(f"The PSCR factor for {month:%B %Y} is {price(working.factor)}.", effects, warnings)


class FiledForm(forms.Form):
    filed_on = DayField(initial=today)
    reference = forms.CharField(max_length=100, required=False, help_text="Such as the case number.")


@page(MONTH + "filed/", "pscr_filed", permission=FILE)
class MarkFiled(MonthTask):
    title = "Mark the statement for {} as filed"
    intro = "Send the PDF to the commission yourself. This records the date, and the figures as they stand."
    confirm_label = "Mark as filed"
    form_class = FiledForm

    def perform(self, form: FiledForm) -> Outcome:
        filing = mark_filed(month=self.month, **form.cleaned_data, on=today(), by=self.user)
        found = statement(current_book(), self.month)
        late = found.due and filing.date > found.due and len(found.filings) == 1
        warnings = [f"It was due on {written(found.due)}."] if found.due and late else []
        return Outcome(f"The {filing} is marked as filed.", summary(found), warnings)


class ReconcileForm(forms.Form):
    authority = forms.CharField(max_length=200, help_text="The commission's order or the board's resolution.")
    adjustment = MoneyField(
        min_value=None, max_digits=13, required=False, help_text="Adds to what members are owed. It may be negative."
    )
    reason = ReasonField(label="What the adjustment is for", required=False)


@page("pscr/<int:year>/reconcile/", "pscr_reconcile", permission=RECONCILE)
class Reconcile(TaskPage):
    intro = "A year is reconciled once, and it cannot be undone. Its power costs are then fixed."
    confirm_label = "Reconcile the year"
    form_class = ReconcileForm

    def setup(self, *args: Any, **kwargs: Any) -> None:
        super().setup(*args, **kwargs)
        self.year = month_of(kwargs["year"]).year
        self.title = f"Reconcile the power cost of {self.year}"

    def back_url(self) -> str:
        return reverse("admin:pscr_year", args=[self.year])

    def perform(self, form: ReconcileForm) -> Outcome:
        entered: dict[str, Any] = form.cleaned_data | {"adjustment": form.cleaned_data["adjustment"] or ZERO}
        done = reconcile(year=self.year, **entered, on=today(), by=self.user)
        effects, warnings = settlement(done), []
        if done.balance and not done.rolled_from:
            warnings.append("No sales tax is added to the shares, or returned with them.")
            if done.balance < 0:
                effects.append(("Closed accounts", "Not surcharged"))
            elif closed := done.shares.filter(account__in=closed_accounts()).count():
                effects.append(("Closed accounts among them", f"{closed:,}"))
            transaction.on_commit(post_reconciliation.delay, robust=True)
        return Outcome(f"{self.year} is reconciled.", effects, warnings)
