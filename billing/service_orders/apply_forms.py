"""The application for service."""

from decimal import Decimal
from typing import Any, NamedTuple

from django import forms

from billing.service_orders.forms import (
    AppointmentForm,
    Registers,
    address_fields,
    entered_address,
    instructions_field,
    services_field,
)
from billing.service_orders.queries import beside
from billing.service_orders.readings import Readings, meters_of
from billing.service_orders.start import Application, NewMeter, fixtures_of
from billing.service_orders.stop import earliest_stop
from members.accounts.models import Account, Member, Premises
from members.availability.situation import Expected, is_lighting
from members.metering.models import Installation
from members.metering.values import Reading
from members.overrides.forms import OverrideMixin
from members.services.models import Cycle, Service
from tariffs.catalog.models import Schedule, TaxDistrict
from tariffs.common.fields import DayField, MoneyField, NumberField
from tariffs.queries import current_book, today

Fields = dict[str, forms.Field]

_FACTS = ("residential", "phases", "dwellings", "transformer_kva", "tax_exempt_percent", "label", "temporary")


class Section(NamedTuple):
    """Some of the form's fields, in the shape that the shared template draws."""

    title: str
    folds: bool
    touched: bool
    visible_fields: list[forms.BoundField]


class ApplicationForm(OverrideMixin, AppointmentForm):
    """Asks only for what is not known: `member`, `premises` and `previous` (whose meter it takes) may each be None."""

    def __init__(
        self,
        *args: Any,
        member: Member | None,
        new_account: bool,
        premises: Premises | None,
        previous: Service | None,
        leaving: Service | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(*args, **kwargs)
        self.member, self.premises, self.previous = member, premises, previous
        self.others = self._others(previous)
        self.registers = Registers(meters_of([previous, *self.others]) if previous else [])
        self.fields["day"].label = "Start on"
        dates = {name: self.fields.pop(name) for name in ("day", "time")}
        if leaving:
            dates = {"stop_day": DayField(label="Stop the old service on", initial=earliest_stop(today())), **dates}
        if previous and previous.end and previous.end > today():
            self.initial.setdefault("day", previous.end)
        layout = [
            ("Applicant", False, {} if member else forms.fields_for_model(Member, ("name", "phone", "email"))),
            ("Premises", False, self._premises_fields()),
            ("Service", False, {**dates, **self._service_fields()}),
            ("Meter", False, self._meter_fields()),
            ("Load and billing facts", True, self._fact_fields()),
            ("Mail, if it does not go to the premises by post", True, self._mail_fields() if new_account else {}),
            ("Deposit", True, self._deposit_fields()),
            ("", False, {"instructions": instructions_field(), **self.fields}),
        ]
        self._layout = [section for section in layout if section[2]]
        self.fields = {name: field for _, _, fields in layout for name, field in fields.items()}

    @staticmethod
    def _others(previous: Service | None) -> list[Service]:
        """The last occupant's further services, which ran as long as this one and which nobody has taken over."""
        if previous is None:
            return []
        found = beside(previous).filter(end=previous.end)
        return [each for each in found if not any(_moved_on(installation) for installation in meters_of([each]))]

    def _premises_fields(self) -> Fields:
        if self.premises:
            return {}
        fields = address_fields("site", "Service address", required=True)
        if TaxDistrict.objects.exists():
            fields["tax_district"] = forms.ModelChoiceField(TaxDistrict.objects.order_by("name"), required=False)
        return fields

    def _service_fields(self) -> Fields:
        previous = self.previous
        offered = [each for each in current_book().schedules if each.in_force(today()) and not is_lighting(each)]
        held = previous.rates.latest("start").schedule.code if previous else ""
        neighbour = previous or (self.premises.services.order_by("pk").last() if self.premises else None)
        cycle = neighbour.cycle.read_day if neighbour else None
        fields: Fields = {
            "schedule": forms.ChoiceField(
                choices=[(each.code, f"{each.code}: {each.name}") for each in offered], initial=held
            ),
            "read_day": forms.IntegerField(
                label="Cycle", min_value=1, max_value=31, initial=cycle, help_text=_cycles_in_use()
            ),
        }
        others = Service.objects.filter(pk__in=[each.pk for each in self.others])
        fields |= services_field("Also take over", others, ticked=True)
        if previous and previous.end is None:
            label = f"{previous.account.member.name} moves out that day, and gets a final bill on the same reading"
            fields["occupant_leaves"] = forms.BooleanField(label=label, required=False)
        elif previous and current_book().rules.on(today()).service.gap_for_owner:
            fields["by_owner"] = forms.BooleanField(
                label="The applicant owned the property when service was stopped",
                required=False,
                help_text="An owner pays the reconnect fee and for the time off, as the last member would.",
            )
        return fields

    def _meter_fields(self) -> Fields:
        if self.previous:
            return self.registers.fields()
        return {
            "meter": forms.CharField(label="Meter number", max_length=40),
            "opening": NumberField(label="Opening reading", required=False),
            "multiplier": NumberField(initial=1, min_value=Decimal("0.0001"), max_digits=12, decimal_places=4),
            "dials": forms.IntegerField(min_value=1, max_value=10, required=False),
        }

    def _fact_fields(self) -> Fields:
        if self.previous:
            self.initial.update(fixtures_of(self.previous))
        return {
            **forms.fields_for_model(Service, _FACTS),
            "kw": NumberField(label="Expected demand, kW", required=False),
            "monthly_kwh": NumberField(label="Expected kWh a month", required=False),
            "generator_kw": NumberField(label="Own generation, kW", required=False),
        }

    def _mail_fields(self) -> Fields:
        delivery = forms.fields_for_model(Account, ["delivery"])
        return {**address_fields("mail", "Mailing address", required=False), **delivery}

    def _deposit_fields(self) -> Fields:
        return {
            "deposit": MoneyField(required=False, help_text="The review says whether one may be asked, and how much."),
            "installments": forms.IntegerField(
                min_value=1, max_value=12, initial=1, help_text="The first is due on the day that service starts."
            ),
            "estimate": MoneyField(
                label="Estimated monthly bill", required=False, help_text="For a premises that has not been billed."
            ),
        }

    @property
    def sections(self) -> list[Section]:
        touched = {*self.errors, *self.changed_data} if self.is_bound else set()
        return [
            Section(title, folds, not touched.isdisjoint(fields), [self[name] for name in fields])
            for title, folds, fields in self._layout
        ]

    def clean(self) -> None:
        self.site, self.mailing = entered_address(self, "site"), entered_address(self, "mail")

    def applicant(self) -> Member:
        return self.member or Member(**{name: self.cleaned_data[name] for name in ("name", "phone", "email")})

    def application(self) -> Application:
        data = self.cleaned_data
        return Application(
            premises=self.premises or Premises(tax_district=data.get("tax_district"), **(self.site or {})),
            meter=self.previous or NewMeter(data["meter"], data["dials"], data["multiplier"]),
            schedule=Schedule.objects.get(code=data["schedule"]),
            cycle=Cycle.objects.get_or_create(read_day=data["read_day"])[0],
            day=data["day"],
            asked_time=data["time"],
            also=list(data.get("along", ())),
            facts={name: data[name] for name in _FACTS},
            expected=Expected(kw=data["kw"], monthly_kwh=data["monthly_kwh"], generator_kw=data["generator_kw"]),
            occupant_leaves=data.get("occupant_leaves", False),
            by_owner=data.get("by_owner", False),
            instructions=data["instructions"],
        )

    def readings(self) -> Readings:
        data = self.cleaned_data
        if data.get("opening") is not None:
            return {data["meter"]: Reading(data["day"], data["opening"])}
        return self.registers.readings(data, data["day"])


def _moved_on(installation: Installation) -> bool:
    return installation.meter.installations.filter(start__gt=installation.start).exists()


def _cycles_in_use() -> str:
    days = ", ".join(str(day) for day in Cycle.objects.values_list("read_day", flat=True))
    return f"The day of the month on which the meter is read{f': {days}' if days else ''}."
