from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from billing.green_power.models import CertificateLot
from billing.green_power.queries import KWH_A_CERTIFICATE
from tariffs.common.days import written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.money import dollars, price
from tariffs.queries import current_book


def add_lot(
    *, received: date, facility: str, serials: str, count: int, each: Decimal, on: date, by: User | None
) -> CertificateLot:
    rules = current_book().rules.on(received)
    most = rules.green_power.most_per_block * KWH_A_CERTIFICATE / rules.green_power.block_kwh
    if each > most:
        raise RuleViolation(
            f"Certificates for this program may cost at most {price(most)} each, and these cost {dollars(each)}.",
            source=rules.source("green_power.most_per_block"),
        )
    if received > on:
        raise Refusal("Enter certificates once they have been received.")
    if CertificateLot.objects.filter(serials__iexact=serials).exists():
        raise Refusal("Certificates with those serial numbers have been entered already.")
    return CertificateLot.objects.create(
        received=received, facility=facility, serials=serials, count=count, price=each, by=by
    )


@transaction.atomic
def remove_certificates(*, lot: CertificateLot, count: int, reason: str, on: date, by: User | None) -> None:
    lot.refresh_from_db(from_queryset=CertificateLot.objects.select_for_update())
    if not 0 < count <= lot.count - lot.removed:
        raise Refusal(f"The lot has {lot.count - lot.removed:,} certificates that can be removed.")
    lot.removed += count
    who = f", {by.get_username()}" if by else ""
    lot.removed_because = f"{lot.removed_because}\n{count:,} on {written(on)}{who}: {reason}".strip()
    lot.save()
