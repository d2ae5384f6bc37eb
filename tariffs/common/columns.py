"""Model fields that many tables share."""

from decimal import Decimal
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models


def money(name: str | None = None, **options: Any) -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(name, max_digits=14, decimal_places=2, **options)


def author(**options: Any) -> "models.ForeignKey[User | None, User | None]":
    """Blank where Meterbook did it by itself."""
    return models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", **options
    )
