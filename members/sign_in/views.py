"""Signing in, and each user's own two-step pages.

Between password and code the session names the user but is not signed in, so every other page sees a stranger.
"""

import time
from base64 import b32encode
from textwrap import wrap
from typing import Any

import segno
from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.views.decorators.debug import sensitive_post_parameters
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key

from members.sign_in import operations
from members.sign_in.forms import CodeForm, PhoneForm
from members.sign_in.queries import has_two_step, recovery_codes_left, two_step_required
from tariffs.common.errors import Refusal
from tariffs.common.pages import render, staff

WAITING, NEW_KEY = "awaiting_code", "new_two_step_key"
WAIT_SECONDS = 600


class PasswordStep(LoginView):
    template_name = "admin/login.html"

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        user, session = form.get_user(), self.request.session
        session.clear_expired()
        if not (has_two_step(user) or two_step_required()):
            return super().form_valid(form)
        session.flush()
        session[WAITING] = {
            "user": user.pk,
            "hash": user.get_session_auth_hash(),
            "until": time.time() + WAIT_SECONDS,
            "next": self.get_success_url(),
        }
        return redirect("admin:login_code")


@sensitive_post_parameters()
def code_step(request: HttpRequest) -> HttpResponse:
    user = _waiting_user(request)
    if user is None:
        if request.session.pop(WAITING, None):
            messages.info(request, "That sign-in has lapsed. Start again with your password.")
        return redirect("admin:login")
    if not has_two_step(user):
        return _set_up(request, user)
    form = CodeForm(request, user)
    if form.is_valid():
        return redirect(_finish_signing_in(request, user))
    return render(request, "members/sign_in/code.html", title="Enter your code", form=form, name=user.username)


def locked(request: HttpRequest, response: HttpResponse | None, credentials: dict[str, Any] | None) -> HttpResponse:
    """The same page whether or not such a user exists."""
    minutes = int(settings.AXES_COOLOFF_TIME.total_seconds()) // 60
    page = render(request, "members/sign_in/locked.html", title="Too many tries", status=429, minutes=minutes)
    return page.render()


@sensitive_post_parameters()
def two_step(request: HttpRequest) -> HttpResponse:
    user = staff(request)
    form, on = CodeForm(request, user), has_two_step(user)
    if on and form.is_valid():
        if "turn_off" not in request.POST:
            return _show_codes(request, operations.new_recovery_codes(user=user), reverse("admin:two_step"))
        try:
            operations.turn_off_two_step(user=user)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, "Two-step sign-in is off.")
            return redirect("admin:two_step")
    context: dict[str, Any] = {"on": on, "required": two_step_required(), "codes_left": recovery_codes_left(user)}
    return render(request, "members/sign_in/two_step.html", title="Two-step sign-in", form=form, **context)


@sensitive_post_parameters()
def set_up_two_step(request: HttpRequest) -> HttpResponse:
    return _set_up(request, staff(request))


def _waiting_user(request: HttpRequest) -> User | None:
    waiting = request.session.get(WAITING)
    if not waiting or waiting["until"] < time.time():
        return None
    user = User.objects.filter(pk=waiting["user"], is_active=True, is_staff=True).first()
    return user if user and constant_time_compare(user.get_session_auth_hash(), waiting["hash"]) else None


def _finish_signing_in(request: HttpRequest, user: User) -> str:
    """Gives the address that the user was going to."""
    address = request.session.pop(WAITING)["next"]
    auth.login(request, user)
    return address


def _set_up(request: HttpRequest, user: User) -> HttpResponse:
    # The key belongs to this session until it is proved, so nobody who saw the page elsewhere shares it.
    key = request.session.setdefault(NEW_KEY, default_key())
    form = PhoneForm(request, user, key=key)
    if form.is_valid():
        del request.session[NEW_KEY]
        codes = operations.turn_on_two_step(user=user, phone=form.phone, session_key=request.session.session_key)
        address = reverse("admin:two_step") if request.user.is_authenticated else _finish_signing_in(request, user)
        return _show_codes(request, codes, address)
    device = TOTPDevice(user=user, key=key)
    return render(
        request,
        "members/sign_in/set_up.html",
        title="Set up two-step sign-in",
        form=form,
        picture=segno.make(device.config_url).svg_data_uri(scale=4, light="white"),
        key=" ".join(wrap(b32encode(device.bin_key).decode(), 4)),
    )


def _show_codes(request: HttpRequest, codes: list[str], address: str) -> HttpResponse:
    return render(request, "members/sign_in/codes.html", title="Your recovery codes", codes=codes, address=address)
