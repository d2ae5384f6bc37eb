from datetime import date

from django.contrib.auth.models import User
from django.db import transaction

from members.accounts.locks import lock_account
from members.services.models import Service
from tariffs.common.errors import Refusal


@transaction.atomic
def keep_schedule(*, service: Service, reason: str, on: date, by: User | None) -> None:
    """Take the service off the list until the next calendar year's use is known."""
    lock_account(service.account_id)
    year = on.year - 1
    if not service.use_reviews.get_or_create(year=year, defaults={"reason": reason, "by": by})[1]:
        raise Refusal(f"This service's use in {year} has been reviewed already.")
    text = f"{service} stays on its schedule after a review of its use in {year}: {reason}"
    service.elections.create(date=on, text=text, by=by)
