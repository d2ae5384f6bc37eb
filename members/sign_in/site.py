from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils.functional import SimpleLazyObject
from unfold.sites import UnfoldAdminSite

from members.sign_in import views


class StaffSite(UnfoldAdminSite):
    """Unfold's site, with a second step after the password."""

    def login(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        if request.method == "GET" and self.has_permission(request):
            return redirect("admin:index")
        context = {
            **self.each_context(request),
            "title": "Log in",
            "app_path": request.get_full_path(),
            "username": request.user.get_username(),
        }
        view: Any = views.PasswordStep.as_view(authentication_form=self.login_form, extra_context=context)
        return view(request)

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> Any:
        """Django asks for this on every page, though the menu has taken its place."""
        return SimpleLazyObject(partial(super().get_app_list, request, app_label))

    def get_urls(self) -> list[URLPattern]:
        return [
            path("login/code/", views.code_step, name="login_code"),
            path("two-step/", self.admin_view(views.two_step), name="two_step"),
            path("two-step/set-up/", self.admin_view(views.set_up_two_step), name="set_up_two_step"),
            *super().get_urls(),
        ]


def account_links(request: HttpRequest) -> list[dict[str, str]]:
    """The menu under the user's name."""
    return [
        {"title": "Change password", "link": reverse("admin:password_change")},
        {"title": "Two-step sign-in", "link": reverse("admin:two_step")},
    ]
