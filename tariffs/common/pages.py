"""Admin pages that are not change forms. Each names the permission that it needs."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from django.contrib import admin
from django.contrib.admin.views.main import PAGE_VAR
from django.contrib.auth.models import User
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.views import View
from unfold.admin import ModelAdmin

from tariffs.common.errors import Refusal
from tariffs.common.lists import NearPaginator, QuickChangeList

V = TypeVar("V")

PERMISSIONS: dict[str, str] = {}
_urls: list[URLPattern] = []


def page(route: str, name: str, *, permission: str) -> Callable[[V], V]:
    """Serve a view function or class at /admin/`route`, as `admin:name`."""

    def register(target: Any) -> Any:
        view = target.as_view() if isinstance(target, type) and issubclass(target, View) else target

        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
            if not request.user.has_perm(permission):
                raise PermissionDenied
            try:
                return view(request, **arguments)
            except Refusal as refusal:
                return render(request, "kit/refusal.html", title="That cannot be done", refusal=refusal, status=409)

        if name in PERMISSIONS or any(str(url.pattern) == route for url in _urls):
            raise ImproperlyConfigured(f"The page {name} at {route} would be hidden by an earlier one.")
        PERMISSIONS[name] = permission
        _urls.append(path(route, admin.site.admin_view(guarded), name=name))
        # Unfold asks the site for these when it builds its URLs.
        admin.site.extra_urls = lambda: _urls  # type: ignore[attr-defined]
        return target

    return register


def render(request: HttpRequest, template: str, *, title: str, status: int = 200, **context: Any) -> TemplateResponse:
    request.current_app = admin.site.name
    return TemplateResponse(
        request, template, {**admin.site.each_context(request), "title": title, **context}, status=status
    )


def staff(request: HttpRequest) -> User:
    """The signed-in user. Admin pages always have one."""
    assert isinstance(request.user, User)
    return request.user


class ListAdmin(ModelAdmin):
    """A list to look through. Its rows change only through tasks."""

    actions = None
    change_list_template = "kit/list.html"
    show_full_result_count = False
    list_per_page = 25

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> Any:
        return QuickChangeList

    def get_paginator(self, request: HttpRequest, queryset: Any, per_page: int, *args: Any, **kwargs: Any) -> Any:
        return NearPaginator(queryset, per_page, page=request.GET.get(PAGE_VAR, ""))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class PagedListAdmin(ListAdmin):
    """A list whose rows open the page at their `get_absolute_url`, in place of a change form."""

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not self.has_view_permission(request):
            raise PermissionDenied
        row = self.get_object(request, object_id)
        if row is None:
            raise Http404
        return redirect(row)
