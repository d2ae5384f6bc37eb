"""The parts of an admin list, which must stay quick when its table has millions of rows."""

from collections.abc import Callable, Iterable
from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import get_fields_from_path
from django.core.paginator import Paginator
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils.functional import cached_property
from django.utils.text import capfirst, get_text_list
from unfold.views import ChangeList

from tariffs.common.addresses import address
from tariffs.common.money import dollars

COUNTED_AHEAD = 1000


def money_column(field: str, heading: str) -> Callable[[Any], str]:
    return admin.display(description=heading, ordering=field)(lambda row: dollars(getattr(row, field)))


def either_column(field: str, heading: str, *, yes: str, no: str) -> Callable[[Any], str]:
    """In words, since a red cross reads as a fault."""
    return admin.display(description=heading, ordering=field)(lambda row: yes if getattr(row, field) else no)


class NearPaginator(Paginator):
    """Counts only so far past the page that is open. Every row can still be reached, by going on."""

    template_name = "kit/list_pages.html"

    def __init__(self, rows: QuerySet[Any], per_page: int, *, page: str) -> None:
        super().__init__(rows, per_page)
        self.rows = rows
        before = (int(page) - 1) * per_page if page.isdecimal() and len(page) < 10 else 0
        self.counted = max(before, 0) + COUNTED_AHEAD

    @cached_property
    def count(self) -> int:
        return self.rows.order_by().values("pk")[: self.counted + 1].count()

    @property
    def has_more(self) -> bool:
        return self.count > self.counted


def _searched(model: type[Model], paths: Iterable[str]) -> str:
    """What the search box finds, such as "Account number or member name"."""
    names = []
    for path in paths:
        field = get_fields_from_path(model, path.lstrip("=^"))[-1]
        name = "number" if field.primary_key else str(field.verbose_name)
        names.append(f"{field.model._meta.verbose_name} {name}" if name in ("name", "number") else name)
    return capfirst(get_text_list(names))


class QuickChangeList(ChangeList):
    def __init__(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(request, *args, **kwargs)
        self.title = capfirst(self.opts.verbose_name_plural)
        self.search_help_text = self.model_admin.search_help_text or _searched(self.model, self.search_fields)
        if not (self.query or self.has_active_filters):
            self.full_result_count = self.result_count  # Otherwise the heading offers to show all.

    def get_results(self, request: HttpRequest) -> None:
        super().get_results(request)
        if self.paginator.has_more:
            self.full_result_count = self.result_count  # So that Unfold's heading gives no count.

    def url_for_result(self, result: Any) -> str:
        url = address(f"{self.opts.app_label}_{self.opts.model_name}_change", result.pk)
        return f"{url}?{self.preserved_filters}" if self.preserved_filters else url
