"""Sending the email that is due.

A notice's row stays locked while it is sent, and other workers skip it, so no two of them send the same one.
"""

import logging
from contextlib import suppress
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPResponseException

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.core.validators import validate_email
from django.db import DatabaseError, InterfaceError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from billing.notices.message import email_of, word_covering_email
from billing.notices.models import Email, Notice, Paper
from billing.notices.wording import Writer
from tariffs.common.errors import Refusal
from tariffs.queries import current_book, today

log = logging.getLogger(__name__)

BATCH = 100
_FAILURE = ("attempts", "error", "try_at", "by_email", "on_paper")


def has_mail_server() -> bool:
    return not any(name in settings.EMAIL_BACKEND for name in ("filebased", "console", "dummy"))


def due() -> QuerySet[Notice]:
    return Notice.objects.filter(by_email=Email.WAITING, try_at__lte=timezone.now())


def _unclaimed() -> QuerySet[Notice]:
    return due().select_for_update(no_key=True, skip_locked=True, of=("self",)).order_by("try_at")


def send_batch() -> None:
    if not due().exists():
        return
    writer, connection = Writer(), get_connection()
    try:
        for _ in range(BATCH):
            try:
                connection.open()  # Before any row is locked, so that a dead server keeps no one waiting.
            except OSError as error:
                _put_off_batch(error)
                return
            with transaction.atomic():
                notice = _unclaimed().select_related("account", "bill").first()
                if notice is None:
                    return
                _send(notice, writer, connection)
    finally:
        _hang_up(connection)


def _send(notice: Notice, writer: Writer, connection: BaseEmailBackend) -> None:
    try:
        validate_email(notice.email)
        word_covering_email(notice, writer)
        connection.send_messages([email_of(notice, writer.sender)])
    except (DatabaseError, InterfaceError):
        raise
    except Exception as error:
        _fail(notice, error)
        notice.save(update_fields=_FAILURE)
        _hang_up(connection)  # It may be in any state, and the next notice opens another.
        return
    notice.attempts += 1
    notice.error, notice.emailed_at = "", timezone.now()
    notice.by_email = Email.SENT if has_mail_server() else Email.SAVED
    if notice.by_email == Email.SENT and notice.on_paper == Paper.NONE:
        notice.sent_on = max(today(), notice.date)
    notice.save()


@transaction.atomic
def _put_off_batch(error: OSError) -> None:
    notices = list(_unclaimed()[:BATCH])
    for notice in notices:
        _fail(notice, error)
    Notice.objects.bulk_update(notices, _FAILURE)


def _fail(notice: Notice, error: Exception) -> None:
    now = timezone.now()
    notice.error, permanent = _diagnosis(error)
    delays = [timedelta(minutes=wait) for wait in current_book().rules.on(today()).notices.retry_minutes]
    # Where only the nightly job sends, tries are a day apart, and a bill cannot wait for all of them.
    overdue = notice.attempts and now - notice.try_at > sum(delays, timedelta())
    if permanent or overdue or notice.attempts >= len(delays):
        notice.by_email, notice.on_paper = Email.FAILED, notice.on_paper or Paper.WAITING
    else:
        notice.try_at = now + delays[notice.attempts]
    notice.attempts += 1


def _diagnosis(error: Exception) -> tuple[str, bool]:
    """What went wrong, and whether trying again is pointless."""
    match error:
        case ValidationError():
            return "The email address is not valid.", True
        case SMTPRecipientsRefused():
            code, reply = next(iter(error.recipients.values()))
            return f"The mail server refused the address: {code} {_readable(reply)}", code >= 500
        case SMTPResponseException():
            permanent = isinstance(error, SMTPDataError) and error.smtp_code >= 500
            return f"The mail server answered: {error.smtp_code} {_readable(error.smtp_error)}", permanent
        case OSError():
            return f"The mail server could not be reached: {_readable(str(error))}", False
        case Refusal():
            return str(error), False
    log.error("An email could not be prepared.", exc_info=error)
    return f"It failed unexpectedly ({type(error).__name__}). The server's log has the details.", False


def _readable(reply: bytes | str) -> str:
    text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    return " ".join(text.replace("\0", "").split())[:300]


def _hang_up(connection: BaseEmailBackend) -> None:
    with suppress(OSError):
        connection.close()
