import runpy

import pytest

from tariffs.common.errors import Refusal
from tests.support.commands import ROOT


def settings_with(monkeypatch, **variables):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    return runpy.run_path(ROOT / "config/settings.py")


def test_a_tls_proxy_makes_cookies_secure(monkeypatch):
    assert not settings_with(monkeypatch)["SESSION_COOKIE_SECURE"]
    settings = settings_with(monkeypatch, METERBOOK_TLS_PROXY="yes", METERBOOK_ALLOWED_HOSTS="a.example, b.example")
    assert settings["SESSION_COOKIE_SECURE"]
    assert settings["SECURE_PROXY_SSL_HEADER"] == ("HTTP_X_FORWARDED_PROTO", "https")
    assert settings["ALLOWED_HOSTS"][-2:] == ["a.example", "b.example"]


def test_mail_goes_to_files_unless_a_server_is_named(monkeypatch):
    assert "filebased" in settings_with(monkeypatch)["EMAIL_BACKEND"]
    settings = settings_with(monkeypatch, EMAIL_URL="smtp+tls://billing:secret@mail.example:587")
    assert "smtp" in settings["EMAIL_BACKEND"]
    assert (settings["EMAIL_HOST"], settings["EMAIL_USE_TLS"]) == ("mail.example", True)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://me:secret@db.example/coop"),
        ("DATABASE_URL", "nonsense"),
        ("REDIS_URL", "amqp://me:secret@queue.example"),
        ("REDIS_URL", "redis://:secret/1@queue.example"),
        ("REDIS_URL", "redis://me:12#secret@queue.example"),
        ("EMAIL_URL", "pigeon://me:secret@loft.example"),
        ("METERBOOK_NIGHTLY_HOUR", "24"),
        ("METERBOOK_WORKERS", "many"),
        ("METERBOOK_TLS_PROXY", "perhaps"),
        ("METERBOOK_LOG_LEVEL", "loud"),
    ],
)
def test_a_bad_value_is_refused_by_name_without_its_password(monkeypatch, name, value):
    with pytest.raises(Refusal, match=name) as refusal:
        settings_with(monkeypatch, **{name: value})
    assert "secret" not in str(refusal.value)
