from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest


class OpenFilter(admin.SimpleListFilter):
    """For rows that have an `ended_on`."""

    title = parameter_name = "status"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("open", "In force"), ("ended", "Ended")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(ended_on__isnull=self.value() == "open") if self.value() else queryset
