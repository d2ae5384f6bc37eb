import logging

import pytest
from django.db import DatabaseError, connection, transaction
from rest_framework_api_key.crypto import KeyGenerator

from config.logs import RedactingFormatter, redact

API_KEY = KeyGenerator().generate()[0]


@pytest.mark.parametrize(
    ("text", "logged"),
    [
        ("at postgresql://me:p@ss/w0rd@db:5432/coop", "at postgresql://me:[hidden]@db:5432/coop"),
        ("redis://:sesame@queue/0 is down", "redis://:[hidden]@queue/0 is down"),
        ("host=db password=sesame port=1", "host=db password=[hidden] port=1"),
        ("{'password': ['open sesame'], 'a': 1}", "{'password': [hidden]], 'a': 1}"),
        ("Authorization: Api-Key 0123456789abcdefg", "Authorization: Api-Key [hidden]"),
        pytest.param(f"no key like {API_KEY}.", "no key like [hidden].", id="a supplier's key"),
        ("b'" + "aB3_-" * 8 + "aB3='", "b'[hidden]'"),
        ("routing 072000326, account 12-3456-78", "routing [hidden], account [hidden]"),
        ("627072000326123456789        0000012345", "[hidden]        [hidden]"),
        ("2026-01-05 03:00:00,120 Account id 1234567 owes 1234.56", None),
        ('  File "/srv/billing/runs/billing.py", line 38, in bill_accounts', None),
        ("See https://billing.example:8443/admin/ or write to office@billing.example", None),
    ],
)
def test_what_is_hidden_and_what_is_left(text, logged):
    assert redact(text) == (logged or text)


def test_configured_secrets_are_hidden_wherever_they_appear(monkeypatch, settings):
    monkeypatch.setenv("DATABASE_URL", "postgresql://me@db/coop?password=first-word")
    monkeypatch.setenv("REDIS_URL", "redis://:second%2Fword@queue")
    monkeypatch.setenv("EMAIL_URL", "smtp+tls://me:third-word@mail:587")
    text = f"first-word second/word second%2Fword third-word {settings.SECRET_KEY}"
    assert redact(text).split() == ["[hidden]"] * 5


@pytest.mark.slow
@pytest.mark.django_db
@pytest.mark.parametrize(
    ("statement", "kept"),
    [
        ("INSERT INTO auth_group (name) VALUES (%(value)s), (%(value)s)", "auth_group_name_key"),
        ("INSERT INTO auth_user (username) VALUES (%(value)s)", "violates not-null constraint"),
        ("SELECT nonsense, %(value)s", '"nonsense" does not exist'),
        ("SELECT replace(%(value)s, chr(10), '')::integer", "invalid input syntax for type integer"),
    ],
)
def test_a_database_error_keeps_its_cause_and_loses_its_values(statement, kept):
    value = {"value": "Zq4471\n\nZq4472"}
    with pytest.raises(DatabaseError) as caught, transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement, value)
    assert "Zq447" in str(caught.value)
    failure = (caught.type, caught.value, caught.tb)
    logged = RedactingFormatter().format(logging.LogRecord("", 40, "", 0, "It raised %r", (caught.value,), failure))
    assert "Zq447" not in logged
    assert logged.count(kept) == 3  # In the message, and in psycopg's error and Django's.
    assert __name__.replace(".", "/") in logged
