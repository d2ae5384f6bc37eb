"""A year of monthly figures on one page."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from tariffs.common.pages import page
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.editing.monthly import enter_figure
from tariffs.editing.queries import logged
from tariffs.editing.spec_form import price_field
from tariffs.queries import current_book, today
from tariffs.rating.figures import Figure

CHANGE = "tariffs.change_monthlyfigure"
_COLUMNS = {"value": "Actual", "maximum": "Maximum"}
_YEARS = range(1900, 2200)
_HISTORY_ROWS = 25


class YearForm(forms.Form):
    source = forms.CharField(max_length=200, help_text="The sheet, filing or invoice that the new figures come from.")

    def __init__(self, *data: Any, year: int, figures: list[Figure], editable: bool) -> None:
        super().__init__(*data)
        self.months = [date(year, month, 1) for month in range(1, 13)]
        self.figures = figures
        self.held = {(figure.code, entry.month): entry for figure in figures for entry in figure.months}
        for figure in figures:
            for month in self.months:
                entry = self.held.get((figure.code, month))
                for column, label in _COLUMNS.items():
                    # Comparing with what the page showed keeps it from undoing someone else's entry in another box.
                    field = price_field(required=False, initial=getattr(entry, column, None), show_hidden_initial=True)
                    field.widget.attrs |= {"aria-label": f"{figure.name}, {month:%B %Y}, {label.lower()}"}
                    field.widget.attrs["readonly"] = not editable
                    if figure.standing and column == "value":
                        field.widget.attrs["placeholder"] = f"{figure.value_in(month):f}"
                    self.fields[self._name(figure, month, column)] = field

    def _name(self, figure: Figure, month: date, column: str) -> str:
        return f"{figure.code}.{month:%Y-%m}.{column}"

    def rows(self) -> Iterator[tuple[date, list[Any]]]:
        for month in self.months:
            cells = [
                (self.held.get((figure.code, month)), [self[self._name(figure, month, column)] for column in _COLUMNS])
                for figure in self.figures
            ]
            yield month, cells

    def entered(self) -> Iterator[tuple[Figure, date, dict[str, Any]]]:
        for figure in self.figures:
            for month in self.months:
                names = {column: self._name(figure, month, column) for column in _COLUMNS}
                if entries := {
                    col: self.cleaned_data[name] for col, name in names.items() if name in self.changed_data
                }:
                    yield figure, month, entries


@page("rates/figures/", "monthly_figures", permission="tariffs.view_monthlyfigure")
class MonthlyFigures(TaskPage):
    title = "Monthly figures"
    confirm_label = "Save the figures"
    form_class = YearForm
    template = "tariffs/editing/figures.html"

    @cached_property
    def year(self) -> int:
        asked = self.request.GET.get("year")
        return next((year for year in _YEARS if str(year) == asked), today().year)

    def post(self, request: HttpRequest, **arguments: Any) -> HttpResponse:
        if not request.user.has_perm(CHANGE):
            raise PermissionDenied
        return super().post(request, **arguments)

    def form_arguments(self) -> dict[str, Any]:
        figures = [figure for figure in current_book().figures if not figure.per_service]
        return {"year": self.year, "figures": figures, "editable": self.user.has_perm(CHANGE)}

    def page_context(self) -> dict[str, Any]:
        figures, month = current_book().figures, today().replace(day=1)
        return {
            "year": self.year,
            "this_month": month,
            "missing": [figure for figure in figures if not figure.per_service and figure.value_in(month) is None],
            "per_service": [figure for figure in figures if figure.per_service],
            "changes": logged("figures")[:_HISTORY_ROWS],
        }

    def back_url(self) -> str:
        return f"{reverse('admin:monthly_figures')}?year={self.year}"

    def perform(self, form: Any) -> Outcome:
        effects, warnings = [], []
        for figure, month, entries in form.entered():
            made = enter_figure(
                code=figure.code, month=month, entries=entries, source=form.cleaned_data["source"], by=self.user
            )
            effects += [change.effect for change in made]
            if "value" in entries and month <= today() and figure.value_in(month) is not None:
                warnings.append(f"Bills already dated in {month:%B %Y} keep the {figure.name} that they used.")
        return Outcome("Saved the figures.", effects or [("Figures", "Nothing was changed.")], warnings)
