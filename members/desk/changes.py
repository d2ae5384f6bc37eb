"""Who changed what, worked out from the rows as they were before each edit."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Model
from django.utils.text import capfirst

from members.accounts.models import Account, Member, Premises
from members.desk.probes import has_any
from members.desk.registry import Event
from members.services.models import Cycle, Service
from tariffs.catalog.models import Schedule, TaxDistrict
from tariffs.common.days import written
from tariffs.common.money import figure
from tariffs.queries import current_book

# A service's start and end have events of their own.
_TOLD_ELSEWHERE = ("id", "start", "end")

_WAYS_TO_THE_ACCOUNT: dict[Any, str] = {
    Member: "pgh_obj__accounts",
    Account: "pgh_obj",
    Premises: "pgh_obj__services__account",
    Service: "pgh_obj__account",
}
_EDITED = {model: has_any(model.pgh_event_model, way) for model, way in _WAYS_TO_THE_ACCOUNT.items()}


@dataclass(frozen=True)
class _Edit:
    subject: str
    fields: Sequence[Any]
    before: Any
    after: Any

    @property
    def at(self) -> datetime:
        return self.before.pgh_created_at

    @property
    def user_id(self) -> int | None:
        return self.before.pgh_context.metadata.get("user") if self.before.pgh_context else None


def was_edited(account: Account, today: date) -> bool:
    return any(edited(account, today) for edited in _EDITED.values())


def changes(account: Account) -> Iterator[Event]:
    services = list(account.services.select_related("premises"))
    edits = [
        *_edits({account.member: "Member"}),
        *_edits({account: "Mailing"}),
        *_edits({service.premises: f"Premises at {service.premises.address}" for service in services}),
        *_edits({service: str(service) for service in services}),
    ]
    # Asking for id 0 too keeps the number of queries the same when nobody has edited anything.
    users = dict(User.objects.filter(pk__in={edit.user_id or 0 for edit in edits} | {0}).values_list("pk", "username"))
    names = cache(_named_rows)
    zone = current_book().zone
    for edit in sorted(edits, key=lambda edit: (edit.at, edit.before.pgh_id), reverse=True):
        parts = [
            f"{field.verbose_name} from {_shown(field, old, names)} to {_shown(field, new, names)}"
            for field in edit.fields
            if (old := getattr(edit.before, field.attname)) != (new := getattr(edit.after, field.attname))
        ]
        if parts:
            text = capfirst(f"{edit.subject}: {'; '.join(parts)}.")
            yield Event(edit.at.astimezone(zone).date(), "Change", text, by=users.get(edit.user_id or 0, ""))


def _edits(subjects: dict[Any, str]) -> Iterator[_Edit]:
    """The edits of some rows of one model. Each kept copy was followed by the next copy, or by the row as it is."""
    if not subjects:
        return
    model = type(next(iter(subjects)))
    fields = [field for field in model._meta.concrete_fields if field.name not in _TOLD_ELSEWHERE]
    copies: dict[int, list[Model]] = defaultdict(list)
    kept = model.pgh_event_model.objects.filter(pgh_obj__in=list(subjects)).select_related("pgh_context")
    for copy in kept.order_by("pgh_id"):
        copies[copy.pgh_obj_id].append(copy)
    for row, subject in subjects.items():
        for before, after in pairwise([*copies[row.pk], row]):
            yield _Edit(subject, fields, before, after)


def _named_rows(model: Any) -> dict[int, Any]:
    return model.objects.in_bulk() if model in (Cycle, Schedule, TaxDistrict) else {}


def _shown(field: Any, value: Any, names: Callable[[Any], dict[int, Any]]) -> str:
    if value is None or value == "":
        return "none"
    if field.is_relation:
        return str(names(field.related_model).get(value, f"record {value}"))
    if field.choices:
        return str(dict(field.choices).get(value, value)).lower()
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return figure(value)
    if isinstance(value, date):
        return written(value)
    return f"“{value}”" if isinstance(value, str) else str(value)
