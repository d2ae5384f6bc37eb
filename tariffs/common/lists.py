"""What keeps a list quick when its table has millions of rows."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.utils.functional import cached_property
from unfold.views import ChangeList

COUNTED_AHEAD = 1000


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


class QuickChangeList(ChangeList):
    @cached_property
    def _query_strings(self) -> dict[str, str]:
        return {}

    def get_query_string(self, new_params: Any = None, remove: Any = None) -> str:
        """Unfold works out every heading's links again for each row."""
        if (key := repr((new_params, remove))) not in self._query_strings:
            self._query_strings[key] = super().get_query_string(new_params, remove)
        return self._query_strings[key]
