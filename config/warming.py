"""Work that a web worker would otherwise do during its first pages."""

import gc
from concurrent.futures import Executor
from contextlib import suppress
from threading import Barrier

from django.conf import settings
from django.db import connection
from django.template.loader import get_template
from django.urls import reverse

from members.accounts.models import Account
from members.desk.probes import account_probe, home_probe
from tariffs.common.database import CONNECTION_ERRORS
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
    _ask_probes()
    gc.freeze()  # Otherwise a page now and then waits while the collector walks every module.


def warm_threads(pool: Executor, threads: int) -> None:
    """Have each of a worker's threads connect, and PostgreSQL learn the tables and plan the probes for it."""
    together = Barrier(threads)

    def connect() -> None:
        together.wait()  # So that no thread takes two of these.
        try:
            _ask_probes()
        except CONNECTION_ERRORS:
            connection.close()  # Its first page will try again.

    for _ in range(threads):
        pool.submit(connect)


def _ask_probes() -> None:
    with suppress(Refusal):  # A new home has no book yet.
        account_probe.answers(Account(pk=0), today())
        home_probe.answers(today())
