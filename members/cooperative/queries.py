from dataclasses import dataclass
from datetime import datetime

from django.apps import apps

from members.cooperative.models import Cooperative
from tariffs.common.authors import with_authors
from tariffs.queries import current_book


@dataclass(frozen=True)
class Identity:
    """The co-op as its paper shows it, with the defaults filled in. `logo` is a PNG, or empty."""

    name: str
    address: tuple[str, ...]
    remit_to: tuple[str, ...]
    phone: str
    website: str
    office_hours: str
    ways_to_pay: tuple[str, ...]
    logo: bytes


@dataclass(frozen=True)
class Change:
    at: datetime
    by: str
    was: list[tuple[str, str]]


def text_lines(text: str) -> tuple[str, ...]:
    return tuple(line.strip() for line in text.splitlines() if line.strip())


def cooperative() -> Cooperative:
    return Cooperative.objects.first() or Cooperative()


def identity() -> Identity:
    row = cooperative()
    name = row.name or current_book().utility
    address = (row.address, row.town) if row.address else ()
    return Identity(
        name=name,
        address=address,
        remit_to=text_lines(row.remit_to) or (name, *address),
        phone=row.phone,
        website=row.website,
        office_hours=row.office_hours,
        ways_to_pay=text_lines(row.ways_to_pay),
        logo=bytes(row.logo),
    )


def changes(limit: int) -> list[Change]:
    """The latest edits, each with what the changed fields held before it."""
    events = apps.get_model("members", "CooperativeEvent").objects.select_related("pgh_context")
    earlier = list(events.order_by("-pgh_id")[:limit])
    found = []
    for after, (before, by) in zip([cooperative(), *earlier], with_authors(earlier), strict=False):
        was = []
        for field in Cooperative._meta.fields:
            old = getattr(before, field.name)
            if old != getattr(after, field.name):
                was.append((str(field.verbose_name), "another picture" if old and field.name == "logo" else old or ""))
        if was:
            found.append(Change(before.pgh_created_at, by, was))
    return found
