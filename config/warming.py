"""Work that a web worker would otherwise do during its first pages."""

import gc
from contextlib import suppress

from django.conf import settings
from django.template.loader import get_template
from django.urls import reverse

from members.accounts.models import Account
from members.desk.probes import account_probe, home_probe
from tariffs.common.errors import Refusal
from tariffs.queries import today

_FOLDERS = ("admin", "kit", "unfold", "members/desk", "billing/bill_pages")
_ADMIN_TEMPLATES = ("base_site", "base", "change_list", "change_list_results", "pagination", "search_form", "filter")


def warm() -> None:
    """Call before the web server forks, so that its workers share the result."""
    reverse("admin:index")
    root = settings.ROOT / "templates"
    ours = (str(path.relative_to(root)) for folder in _FOLDERS for path in (root / folder).rglob("*.html"))
    for name in (*ours, *(f"admin/{each}.html" for each in _ADMIN_TEMPLATES)):
        get_template(name)
    with suppress(Refusal):  # A new home has no book yet.
        account_probe.answers(Account(pk=0), today())
        home_probe.answers(today())
    gc.freeze()  # Otherwise a page now and then waits while the collector walks every module.
