"""Putting notices in the outbox and taking them out. Call these in the transaction of the cause."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple
from uuid import uuid4

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Case, F, Q, Value, When, prefetch_related_objects

from billing.notices.kinds import NoticeKind
from billing.notices.models import Email, Notice, Paper
from billing.notices.wording import Writer
from members.accounts.locks import lock_account
from members.accounts.models import Account, Address, Delivery
from tariffs.common.errors import Refusal

Key = str | int


class Addressee(NamedTuple):
    """Someone other than the member, such as the occupants of a premises. They are written to on paper."""

    name: str
    place: Address


@dataclass(frozen=True)
class Letter:
    account: Account
    key: Key
    context: Mapping[str, Any] = field(default_factory=dict)
    to: Addressee | None = None


def ways_to_go(*, has_email: bool, always_on_paper: bool = False) -> tuple[str, str]:
    """How a new notice stands by email and on paper."""
    on_paper = Paper.WAITING if always_on_paper or not has_email else Paper.NONE
    return (Email.WAITING if has_email else Email.NONE).value, on_paper.value


def envelope(
    account: Account, *, delivery: str = "", always_on_paper: bool = False, to: Addressee | None = None
) -> dict[str, Any]:
    """The columns that say where a notice goes and how."""
    email = account.member.email if (delivery or account.delivery) == Delivery.EMAIL and not to else ""
    name, place = to or (account.member.name, account)
    by_email, on_paper = ways_to_go(has_email=bool(email), always_on_paper=always_on_paper)
    return {
        "account_id": account.id,
        "account_number": account.number,
        "name": name,
        "to_member": to is None,
        "address": place.address,
        "city": place.city,
        "state": place.state,
        "zip": place.zip,
        "email": email,
        "by_email": by_email,
        "on_paper": on_paper,
    }


def queue(
    kind: NoticeKind,
    *,
    account: Account,
    key: Key,
    on: date,
    context: Mapping[str, Any] | None = None,
    to: Addressee | None = None,
    by: User | None = None,
    handed_over: bool = False,
) -> Notice:
    """Queue one notice, or return the one that has this key. One that is `handed_over` is kept but not sent."""
    return queue_all(kind, [Letter(account, key, context or {}, to)], on=on, by=by, handed_over=handed_over)[0]


@transaction.atomic
def queue_all(
    kind: NoticeKind, letters: Sequence[Letter], *, on: date, by: User | None = None, handed_over: bool = False
) -> list[Notice]:
    """Each letter's notice, new or not, in a fixed number of queries."""
    if not letters:
        return []
    stored = Notice.objects.filter(kind=kind.code, key__in=[str(letter.key) for letter in letters])
    known = set(stored.values_list("key", flat=True))
    fresh = [letter for letter in letters if str(letter.key) not in known]
    prefetch_related_objects([letter.account for letter in fresh], "member")
    writer, rows = Writer(), []
    for letter in fresh:
        where = envelope(letter.account, always_on_paper=kind.always_on_paper, to=letter.to)
        if handed_over:
            where |= {"email": "", "by_email": Email.NONE, "on_paper": Paper.HANDED, "sent_on": on}
        worded = writer.write(kind, {"account": letter.account, "name": where["name"], "date": on, **letter.context})
        rows.append(Notice(kind=kind.code, key=str(letter.key), date=on, by=by, **where, **worded._asdict()))
    Notice.objects.bulk_create(rows, ignore_conflicts=True, batch_size=1000)
    by_key = {notice.key: notice for notice in stored}
    notices = [by_key[str(letter.key)] for letter in letters]
    for letter, notice in zip(letters, notices, strict=True):
        if notice.account_id != letter.account.id:
            raise ValueError(f"The key {letter.key!r} of {kind.code} is used for two accounts.")
    return notices


@transaction.atomic
def send_copy(*, notice: Notice, delivery: str, on: date, by: User | None) -> Notice:
    """Send the same text again, to the member's present address. The original's record does not change."""
    account = lock_account(notice.account_id)
    original = Notice.objects.get(pk=notice.copy_of_id or notice.pk)
    if original.bill and hasattr(original.bill, "cancellation"):
        raise Refusal(f"{original.bill} has been cancelled, so it is not sent again.")
    if original.withdrawn_on:
        raise Refusal(f"This notice was withdrawn, so it is not sent again: {original.withdrawn_because}")
    where = envelope(account, delivery=delivery, to=None if original.to_member else Addressee(original.name, original))
    if delivery == Delivery.EMAIL and not where["email"]:
        raise Refusal(f"There is no email address for {where['name']}.")
    # A bill's covering email is worded afresh, so that it says that it is a copy.
    text = {} if original.bill_id else {"subject": original.subject, "body": original.body}
    return Notice.objects.create(
        kind=original.kind, key=f"copy:{uuid4()}", date=on, bill=original.bill, copy_of=original, by=by, **where, **text
    )


def withdraw(kind: NoticeKind, keys: Iterable[Key], *, on: date, reason: str) -> int:
    """Stop whatever has not gone out of these notices and their copies, and say how many that was."""
    originals = list(Notice.objects.filter(kind=kind.code, key__in=map(str, keys)).values_list("pk", flat=True))
    unsent, unmailed = Q(by_email=Email.WAITING), Q(on_paper__in=(Paper.WAITING, Paper.FILED))
    return Notice.objects.filter(Q(pk__in=originals) | Q(copy_of__in=originals), unsent | unmailed).update(
        by_email=Case(When(unsent, then=Value(Email.WITHDRAWN)), default=F("by_email")),
        on_paper=Case(When(unmailed, then=Value(Paper.WITHDRAWN)), default=F("on_paper")),
        withdrawn_on=on,
        withdrawn_because=reason,
    )
