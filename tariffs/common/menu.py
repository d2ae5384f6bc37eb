"""The admin's sidebar. Each feature adds its own entries."""

import json
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString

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
    home = _entry("Home", "home", _link("index"), active=request.path == _link("index"))
    groups: list[dict[str, Any]] = [{"items": [home]}]
    for section in SECTIONS:
        links = [(item, _link(item.url_name)) for item in allowed if item.section == section]
        if items := [_entry(item.title, item.icon, link, active=request.path.startswith(link)) for item, link in links]:
            groups.append({"title": section, "items": items, "collapsible": True})
    return groups


def context(request: HttpRequest) -> dict[str, Any]:
    """For every page. Given the menu as its sidebar setting, Unfold would copy it and check it all again."""
    return {"sidebar_navigation": navigation(request)}


def _entry(title: str, icon: str, link: str, *, active: bool) -> dict[str, Any]:
    return {"title": title, "icon": icon, "link": link, "active": active, "has_permission": True}


@cache
def _link(url_name: str) -> str:
    return reverse(f"admin:{url_name}")


def drawn(groups: list[dict[str, Any]]) -> SafeString:
    """Drawing takes longer than most pages do, and a role sees the same few menus all day."""
    return _drawn(json.dumps(groups))


@lru_cache(maxsize=200)
def _drawn(groups: str) -> SafeString:
    return render_to_string("unfold/helpers/app_list.html", {"sidebar_navigation": json.loads(groups)})
