"""Generators' sizes in an accounts file."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from members.availability.models import Generator
from members.formats.table import Column
from members.imports.accounts.columns import EXTENSIONS, Converted, Extension
from members.imports.columns import QUANTITY
from members.imports.models import ImportedAccount

COLUMN = Column("generator_kw", QUANTITY, ("generator size", "nameplate kw"))


def take_any_size(values: Mapping[str, Any]) -> None:
    """These members have their generators already, so the program's limits are not asked."""


def bring_generators(accounts: Sequence[Converted], by_id: int | None) -> None:
    """A size belongs to the service in whose row it stands."""
    services = {account.account_id: account.service_ids for account in accounts if account.values[COLUMN.name]}
    Generator.objects.bulk_create(
        Generator(service_id=service_id, kw=kw)
        for account_id, rows in ImportedAccount.objects.filter(account__in=services).values_list("account", "rows")
        for service_id, row in zip(services[account_id], rows, strict=True)
        if (kw := Decimal(row.get(COLUMN.name, 0)))
    )


EXTENSIONS.append(Extension((COLUMN,), take_any_size, bring_generators))
