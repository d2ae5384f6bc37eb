"""Wrong passwords and wrong codes count together against a user name. django-axes keeps the count."""

from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.handlers.proxy import AxesProxyHandler
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.contrib.auth.signals import user_login_failed
from django.db import transaction
from django.http import HttpRequest

from members.sign_in.operations import lock_user, use_code


class Backend(AxesStandaloneBackend, ModelBackend):
    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **extra: Any
    ) -> User | None:
        if request is not None:  # Every attempt from a browser has one.
            AxesStandaloneBackend.authenticate(self, request, username, password, **extra)
        return ModelBackend.authenticate(self, request, username, password, **extra)


@transaction.atomic
def code_is_right(request: HttpRequest, user: User, code: str) -> bool:
    lock_user(user)  # Guesses sent all at once are counted one by one.
    credentials = {"username": user.username}
    if not AxesProxyHandler.is_allowed(request, credentials):
        request.axes_locked_out = True  # type: ignore[attr-defined]
    elif use_code(user=user, code=code):
        return True
    user_login_failed.send(sender=__name__, credentials=credentials, request=request)
    return False


def name_in_log(username: str | None, *details: object) -> str:
    """What is typed as a user name is sometimes a password."""
    return f"the user {username}" if User.objects.filter(username=username).exists() else "an unknown user name"
