"""Reading settings from the environment, with a plain refusal for a value that makes no sense."""

import os
import warnings
from typing import Any
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from tariffs.common.errors import Refusal


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def flag(name: str, *, default: bool = False) -> bool:
    value = text(name, str(default)).lower()
    if value not in ("1", "true", "yes", "on", "0", "false", "no", "off"):
        raise Refusal(f"{name} must be true or false, not {value!r}.")
    return value in ("1", "true", "yes", "on")


def number(name: str, *, default: int, least: int, most: int) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or not least <= int(value) <= most:
        raise Refusal(f"{name} must be a whole number from {least} to {most}, not {value!r}.")
    return int(value)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def database(url: str) -> dict[str, Any]:
    # The refusals here leave the URL out, since it may hold a password.
    try:
        with warnings.catch_warnings(action="ignore"):
            config = environ.Env.db_url_config(url)
    except ValueError:
        config = {}
    if "postgresql" not in config.get("ENGINE", "") or not config.get("NAME"):
        raise Refusal("DATABASE_URL must look like postgresql://USER:PASSWORD@HOST:PORT/NAME.")
    return config


def broker(url: str) -> str:
    if not url.startswith(("redis://", "rediss://", "unix://")):
        raise Refusal("REDIS_URL must look like redis://HOST:PORT/0, rediss://HOST:PORT/0 or unix:///PATH.")
    if url.startswith("unix://"):
        return url.replace("unix://", "redis+socket://", 1).replace("?db=", "?virtual_host=")
    if not _has_address(url):
        raise Refusal("REDIS_URL has no readable host and port. In a password, write / as %2F, ? as %3F and # as %23.")
    if url.startswith("rediss://") and "ssl_cert_reqs" not in url:
        return f"{url}{'&' if '?' in url else '?'}ssl_cert_reqs=required"
    return url


def _has_address(url: str) -> bool:
    """Otherwise the client would take part of the password for the port, and say so in its error."""
    try:
        parts = urlsplit(url)
        return bool(parts.hostname) and parts.port != 0 and ("@" in parts.netloc or "@" not in url)
    except ValueError:
        return False


def mail(url: str) -> dict[str, Any]:
    try:
        return environ.Env.email_url_config(url)
    except (ImproperlyConfigured, ValueError):
        raise Refusal("EMAIL_URL must look like smtp+tls://USER:PASSWORD@HOST:587.") from None


def log_level(name: str) -> str:
    value = text(name, "WARNING").upper()
    if value not in ("DEBUG", "INFO", "WARNING", "ERROR"):
        raise Refusal(f"{name} must be DEBUG, INFO, WARNING or ERROR, not {value!r}.")
    return value
