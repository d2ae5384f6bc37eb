"""The admin's sidebar. Each feature adds its own entries."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from django.urls import reverse

SECTIONS = (
    "Members",
    "Meters",
    "Billing",
    "Payments",
    "Collections",
    "Lines",
    "Programs",
    "Retail access",
    "Reports",
    "Rate book",
    "Office",
)


@dataclass(frozen=True)
class Item:
    section: str
    title: str
    icon: str
    url_name: str
    permission: str
    order: int


_items: list[Item] = []


def add(section: str, title: str, *, icon: str, url_name: str, permission: str, order: int = 50) -> None:
    """`icon` names a Material Symbol, and `url_name` is without the `admin:` prefix."""
    if section not in SECTIONS:
        raise ValueError(f"The menu has no section {section!r}.")
    _items.append(Item(section, title, icon, url_name, permission, order))


def navigation(request: HttpRequest) -> list[dict[str, Any]]:
    allowed = sorted((item for item in _items if request.user.has_perm(item.permission)), key=lambda item: item.order)
    groups: list[dict[str, Any]] = [{"items": [{"title": "Home", "icon": "home", "link": reverse("admin:index")}]}]
    for section in SECTIONS:
        links = [
            {"title": item.title, "icon": item.icon, "link": reverse(f"admin:{item.url_name}")}
            for item in allowed
            if item.section == section
        ]
        if links:
            groups.append({"title": section, "items": links, "collapsible": True})
    return groups
