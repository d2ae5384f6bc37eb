"""The key to the set-up page. It is kept in memory, which the web server inherits, so each start has a new one."""

import secrets

from django.urls import reverse
from django.utils.crypto import constant_time_compare

from config.first_run.operations import has_staff

_key = ""


def issue_link() -> str:
    global _key
    _key = secrets.token_urlsafe(32)
    return f"{reverse('set_up')}?key={_key}"


def awaits_set_up() -> bool:
    return bool(_key) and not has_staff()


def is_key(given: str) -> bool:
    return constant_time_compare(given, _key)
