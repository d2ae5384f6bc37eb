"""Which fields each part of a sheet shows, and what they can point to."""

from typing import Any

from django import forms
from django.core import signing
from django.core.files.uploadedfile import UploadedFile

from tariffs.common.errors import Refusal
from tariffs.common.fields import DayField
from tariffs.editing import wording
from tariffs.editing.differences import HEADING, charge_name, paired, values_of
from tariffs.editing.labels import choice_word, spelled
from tariffs.editing.spec_form import Choices, SpecForm, paths_of, price_field
from tariffs.rating import sheets
from tariffs.rating.book import Book
from tariffs.rating.charges import BaseCharge, Demand
from tariffs.rating.charges.energy import BASE_SCHEDULE
from tariffs.rating.charges.fixed import Facility, Fixed, Fixture

_ACCOUNTING = ("code", "sheet", "category", "taxed", "on_top")
_PRICES = {"rate": "Price", "annual_rate": "A year", "percent": "Percent", "per_kva": "Per kVA"}
_MAX_UPLOAD_BYTES = 1_500_000


def named(items: Any) -> Choices:
    return [(item.code, f"{item.code}: {item.name}") for item in items]


def references(book: Book, sheet: sheets.Revision | None = None) -> dict[str, Choices]:
    """For each field that holds a code, the codes that the book has."""
    schedules = named(book.schedules)
    codes = [(schedule.code, schedule.code) for schedule in book.schedules]
    periods = dict.fromkeys(period for version in book.time_periods for period in version.periods)
    charges = sheet.charges if sheet else ()
    monthly = {
        c.code: c.description for c in charges if isinstance(c, Fixed | Facility | Demand | Fixture) and not c.on_top
    }
    return {
        "subject_to": [(clause.code, clause.name) for clause in book.clauses if clause.opt_in],
        "availability.base_schedules": codes,
        "availability.excludes": list(dict.fromkeys([*codes, *((rider.code, rider.code) for rider in book.riders)])),
        "choice_schedule": schedules,
        "full_schedule": schedules,
        "when.schedules": codes,
        "when.base_schedule": schedules,
        "when.season": [(season.code, spelled(season.code)) for season in book.seasons],
        "when.option": named(sheet.options) if sheet else [],
        "rate_from": [(BASE_SCHEDULE, choice_word("rate_from", BASE_SCHEDULE)), *schedules],
        "figure": [(figure.code, figure.name) for figure in book.figures],
        "period": [(period, spelled(period)) for period in periods],
        "lights": [(light.code, light.name) for light in book.lights],
        "includes": list(monthly.items()),
        "ratchet_months": [(month, choice_word("ratchet_months", month)) for month in range(1, 13)],
    }


def terms_layout(owner: str) -> dict[str, Any]:
    paths = paths_of(sheets.Revision)
    parts: list[tuple[str, Any]] = [("Sheet", HEADING)]
    if owner == "schedule":
        parts.append(("Billing", ("demand_minutes", "seasonal", "subject_to")))
        parts.append(("Terms of payment", [path for path in paths if path.startswith("payment.")]))
    if owner in ("schedule", "rider"):
        parts.append(("Availability", [path for path in paths if path.startswith("availability.")]))
    return {"model": sheets.Revision, "parts": parts}


def charge_layout(kind: type[BaseCharge], charge: BaseCharge | None) -> dict[str, Any]:
    paths = paths_of(kind)
    conditions = [path for path in paths if path.startswith("when.")]
    own = [path for path in paths if path not in ("kind", *_ACCOUNTING, *conditions)]
    parts = [("", own), ("When it applies", conditions), ("Accounting", _ACCOUNTING)]
    conditional = charge is not None and charge.when != type(charge.when)()
    return {"model": kind, "parts": parts, "folded": ["Accounting", *(() if conditional else ["When it applies"])]}


class Seen(forms.Form):
    """Carries the draft's fingerprint, so that one editor's page cannot undo another's change."""

    seen = forms.CharField(widget=forms.HiddenInput)


class DraftPartForm(Seen, SpecForm):
    pass


class NewRevisionForm(SpecForm):
    cancels = forms.BooleanField(label="This revision cancels the sheet", required=False)


class NewTariffForm(SpecForm):
    def __init__(self, *data: Any, originals: Choices, **options: Any) -> None:
        super().__init__(*data, **options)
        if originals:
            choices = [("", "An empty sheet"), *originals]
            self.fields["copy_of"] = forms.ChoiceField(label="Start from a copy of", choices=choices, required=False)


class PricesForm(Seen):
    """Every price on a sheet, beside the one that it replaces."""

    def __init__(
        self, *data: Any, sheet: sheets.Revision, before: sheets.Revision | None, book: Book, **options: Any
    ) -> None:
        super().__init__(*data, **options)
        self.charges = sheet.charges
        self.lines: list[tuple[str, str, str, list[str]]] = []
        pairs = paired(before.charges if before else (), sheet.charges)
        for position, (charge, (was, _)) in enumerate(zip(sheet.charges, pairs, strict=False)):
            names = [name for name in _PRICES if getattr(charge, name, None) is not None]
            for name in names:
                field = price_field(label=_PRICES[name], initial=getattr(charge, name))
                field.widget.attrs["aria-label"] = f"{charge_name(charge, book)}: {_PRICES[name]}"
                self.fields[f"{position}.{name}"] = field
            if names:
                old = wording.amount(was, before, book) if was and before else "New"
                when = wording.conditions(charge.when, book)
                self.lines.append((wording.title(charge, book), when, old, [f"{position}.{name}" for name in names]))

    def rows(self) -> list[tuple[str, str, str, list[forms.BoundField]]]:
        return [(title, when, old, [self[name] for name in names]) for title, when, old, names in self.lines]

    def repriced(self) -> list[dict[str, Any]]:
        entered = self.cleaned_data
        return [
            values_of(charge) | {name: entered[key] for name in _PRICES if (key := f"{position}.{name}") in entered}
            for position, charge in enumerate(self.charges)
        ]


class UploadForm(forms.Form):
    """A browser does not send a file twice, so between review and confirmation the form itself carries it."""

    file = forms.FileField(label="Rate-book file", help_text="YAML, as downloaded.")
    hours_issued = DayField(
        label="New time-of-day hours were issued on", required=False, help_text="If the file has any. Blank for today."
    )
    carried = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any = None, files: Any = None) -> None:
        upload: UploadedFile | None = files.get("file") if files else None
        self.too_large = bool(upload and (upload.size or 0) > _MAX_UPLOAD_BYTES)
        if upload:
            data = data.copy()
            content = "" if self.too_large else upload.read().decode("latin-1")
            data["carried"] = signing.dumps([upload.name, content], salt=__name__, compress=True)
        super().__init__(data)
        if data and data.get("carried"):
            self.fields["file"].label, self.fields["file"].required = "Another file", False

    def contents(self) -> tuple[str, bytes]:
        if self.too_large:
            raise Refusal("That file is too large to be a rate book.")
        try:
            name, content = signing.loads(self.cleaned_data["carried"], salt=__name__)
        except signing.BadSignature:
            raise Refusal("Choose the file again.") from None
        return name, content.encode("latin-1")
