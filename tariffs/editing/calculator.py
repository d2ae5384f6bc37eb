"""The calculator page: `quote`, on the book in the database."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.text import capfirst
from msgspec.structs import fields
from pydantic.fields import FieldInfo

from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.fields import DayField, MoneyField, NumberField
from tariffs.common.money import price
from tariffs.common.pages import page, render
from tariffs.editing.forms import named
from tariffs.editing.labels import spelled
from tariffs.editing.sheet_pages import VIEW
from tariffs.editing.sheet_view import riders_for
from tariffs.editing.spec_form import Part, price_field, spec_field
from tariffs.queries import current_book, today
from tariffs.rating.book import Book
from tariffs.rating.cases import parse_case, quote
from tariffs.rating.sheets import Revision, Schedule
from tariffs.rating.values import BillKind, Needs, ServiceFacts, Supply

_FOLDED = ("Service", "Riders", "Demand in earlier months")


class CalculatorForm(forms.Form):
    """Asks only for what the schedule uses. A field's name is its place in a quote's case."""

    def __init__(self, asked: Any, *, book: Book, schedule: Schedule, on: date) -> None:
        super().__init__(asked if "start" in asked else None)
        self.book, self.schedule, self.today = book, schedule, on
        self.layout: dict[str, list[str]] = {}
        self.bill_date = _day(asked.get("bill_date")) or _day(asked.get("end")) or on
        sheet = schedule.in_force(self.bill_date) or [each for each in schedule.revisions if not each.cancelled][-1]
        day = self.bill_date if schedule.in_force(self.bill_date) else sheet.effective
        riders = riders_for(book, schedule.code, sheet, day)
        needs = self._needs(day, [rider.code for rider, _ in riders], asked.get("service.supply"))
        self._add_period(needs)
        self._add_usage(needs, sheet)
        self._add_figures(needs)
        for rider, revision in riders:
            self._add("Riders", f"riders.{rider.code}|count", _count(f"{rider.name}: how many"))
            if revision.options:
                choices = [("", "None"), *named(revision.options)]
                option = forms.ChoiceField(label=f"{rider.name}: option", choices=choices)
                self._add("Riders", f"riders.{rider.code}|option", option)
        if needs.received and riders:
            self._add("Riders", "credit_brought", MoneyField(label="Net-metering credit brought", min_value=0))
        self._add_service()
        self._add_history(needs)

    def _needs(self, day: date, riders: list[str], supply: str | None) -> Needs:
        try:
            return self.book.needs(self.schedule.code, riders, day, supply if supply in list(Supply) else Supply.FULL)
        except Refusal:  # Rating the case will say what is wrong with that supply.
            return self.book.needs(self.schedule.code, riders, day)

    def _add(self, title: str, name: str, field: forms.Field, *, required: bool = False) -> None:
        field.required = required
        self.fields[name] = field
        self.layout.setdefault(title, []).append(name)

    def _add_period(self, needs: Needs) -> None:
        self._add("Period", "start", DayField(label="From", initial=add_months(self.today, -1)), required=True)
        self._add("Period", "end", DayField(label="Up to", initial=self.today), required=True)
        self._add("Period", "bill_date", DayField(label="Bill date, if not the end"))
        kinds = [(kind.value, spelled(kind)) for kind in BillKind]
        self._add("Period", "kind", forms.ChoiceField(label="Kind of bill", choices=kinds))
        if needs.annual:
            self._add("Period", "advance_months", forms.IntegerField(label="Annual bill: months in advance"))

    def _add_usage(self, needs: Needs, sheet: Revision) -> None:
        def by_period(name: str, label: str) -> dict[str, str]:
            return {f"{name}_by_period.{each}": f"{spelled(each)} {label}" for each in needs.periods} or {name: label}

        asked = by_period("kwh", "kWh") if needs.metered else {}
        needed = () if needs.seasonal or needs.annual else tuple(asked)
        if needs.received:
            asked |= by_period("kwh_received", "kWh received from the member")
        if needs.demand:
            asked |= {"kw": "Demand, kW", "on_peak_kw": "On-peak demand, kW", "power_factor": "Power factor, as 0.85"}
            if not needs.on_peak_demand:
                del asked["on_peak_kw"]
        for name, label in asked.items():
            self._add("Usage", f"usage.{name}", NumberField(label=label, decimal_places=6), required=name in needed)
        for light in sheet.fixtures:
            self._add("Lights", f"lights.{light}|count", _count(self.book.light_names[light]))

    def _add_figures(self, needs: Needs) -> None:
        for figure in map(self.book.figure, (*needs.figures, *needs.service_figures)):
            held = figure.value_in(self.bill_date)
            hint = f"The book has {'none' if held is None else price(held)} for {self.bill_date:%B %Y}."
            label = f"{capfirst(figure.name)}, {figure.unit}"
            field = price_field(label=label, help_text="" if figure.per_service else hint)
            self._add("Monthly figures", f"factors.{figure.code}", field)

    def _add_service(self) -> None:
        offered = {"base_schedule": named(self.book.schedules), "tax_district": named(self.book.districts)}
        for fact in fields(ServiceFacts):
            if offered.get(fact.name) != []:
                info = FieldInfo.from_annotated_attribute(fact.type, fact.default)
                field = spec_field(f"service.{fact.name}", info, offered.get(fact.name))
                field.initial = fact.default
                self._add("Service", f"service.{fact.name}", field)

    def _add_history(self, needs: Needs) -> None:
        for back in range(1, needs.history_months + 1):
            month = add_months(self.bill_date, -back)
            for name, label in (("kw", "kW"), ("on_peak_kw", "on-peak kW")):
                field = NumberField(label=f"{month:%B %Y}, {label}")
                self._add("Demand in earlier months", f"history.{month:%Y-%m}|{name}", field)

    def parts(self) -> Iterator[Part]:
        for title, names in self.layout.items():
            bound = [self[name] for name in names]
            touched = any(field.data and str(field.data) != str(field.initial) for field in bound)
            yield Part(title, bound, folded=title in _FOLDED and not touched)

    def case(self) -> dict[str, Any]:
        case: dict[str, Any] = {"schedule": self.schedule.code}
        lists: dict[tuple[str, str], dict[str, Any]] = {}
        for name, value in self.cleaned_data.items():
            if value is None or value == "":
                continue
            top, _, rest = name.partition(".")
            key, listed, leaf = rest.partition("|")
            if listed:
                lists.setdefault((top, key), {"month" if top == "history" else "code": key})[leaf] = value
            elif top == "usage" and "." in rest:
                group, _, period = rest.partition(".")
                case.setdefault(top, {}).setdefault(group, {})[period] = value
            elif rest:
                case.setdefault(top, {})[rest] = value
            else:
                case[top] = value
        for (top, _), item in lists.items():
            if item.get("count") != 0:
                case.setdefault(top, []).append(item)
        return case


def _count(label: str) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=0)


def _day(text: str | None) -> date | None:
    try:
        return DayField().clean(text)
    except forms.ValidationError:
        return None


@page("rates/calculator/", "calculator", permission=VIEW)
def calculator(request: HttpRequest) -> HttpResponse:
    book = current_book()
    priced = [schedule for schedule in book.schedules if any(not sheet.cancelled for sheet in schedule.revisions)]
    if not priced:
        raise Refusal("The book has no schedule with approved prices.")
    schedule = next((each for each in priced if each.code == request.GET.get("schedule")), priced[0])
    form = CalculatorForm(request.GET, book=book, schedule=schedule, on=today())
    context: dict[str, Any] = {"form": form, "schedules": priced, "schedule": schedule}
    if form.is_valid():
        try:
            rated = quote(book, parse_case(form.case()))
            context |= {"rated": rated, "lines": [(line, line.rate * 100) for line in rated.lines]}
        except Refusal as refusal:
            context["refusal"] = refusal
    return render(request, "tariffs/editing/calculator.html", title="Bill calculator", **context)
