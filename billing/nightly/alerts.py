"""The one email that tells the supervisors of a night's failed steps."""

import logging
from datetime import timedelta

from django.contrib.auth.models import User
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from billing.nightly.models import Night, StepResult
from tariffs.common.roles import Role

log = logging.getLogger(__name__)

BETWEEN_TRIES = timedelta(minutes=15)
WORTH_TELLING_FOR = timedelta(days=2)


@transaction.atomic
def tell_of_failures() -> None:
    """A night's row stays locked while its email is sent, so no two workers send it."""
    now = timezone.now()
    untold = Night.objects.filter(
        Q(tried_to_tell_at=None) | Q(tried_to_tell_at__lt=now - BETWEEN_TRIES),
        told__isnull=True,
        finished_at__gt=now - WORTH_TELLING_FOR,
        pk__in=StepResult.objects.filter(succeeded=False).values("night"),
    )
    for night in untold.select_for_update(no_key=True, skip_locked=True):
        addresses = _addresses()
        try:
            send_mail(f"Meterbook: {night} had failed steps", _body(night), None, addresses)
        except (OSError, ValueError) as error:
            log.warning("The supervisors could not be told of failed steps (%s).", type(error).__name__)
        else:
            night.told = addresses
        night.tried_to_tell_at = now
        night.save(update_fields=["told", "tried_to_tell_at"])


def _addresses() -> list[str]:
    """The supervisors', or for want of any the administrators'."""
    staff = User.objects.filter(is_active=True).exclude(email="")
    people = staff.filter(groups__name=Role.SUPERVISOR.value) or staff.filter(is_superuser=True)
    return sorted({person.email for person in people})


def _body(night: Night) -> str:
    failed = "\n".join(f"- {step}" for step in night.failed_steps)
    return (
        f"These steps were not carried out:\n\n{failed}\n\n"
        "Their work is not lost: the next nightly job will try it again. To try sooner, put the cause right, "
        "open this night under Billing → Nightly job and choose “Run the job again”.\n"
    )
