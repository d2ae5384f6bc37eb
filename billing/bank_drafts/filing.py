"""The nightly steps: put the drafts that are coming due into a file for the bank, and post them on their due date."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from string import ascii_uppercase, digits

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from billing.bank_drafts import nacha
from billing.bank_drafts.models import BankDraft, BankSettings, DraftAuthorization, DraftedPeriod, DraftFile, State
from billing.bank_drafts.queries import already_drafted, authorizations, periods_of
from billing.bank_drafts.vault import Vault
from billing.ledger.open_items import standings
from billing.payments.models import Tender
from billing.payments.operations import Incoming, receive_payments
from members.accounts.locks import lock_accounts
from tariffs.common.bulk import copy_rows
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, dollars
from tariffs.queries import current_book

CHUNK = 500
_MODIFIERS = ascii_uppercase + digits
_SEQUENCES = 9_999_999


@transaction.atomic
def make_draft_file(on: date) -> str:
    bank = BankSettings.objects.select_for_update().first()  # One file is made at a time.
    if bank is None:
        return "Bank drafts are not set up."
    calendar = current_book().rules.calendar
    soonest, horizon = calendar.add_business_days(on, 1), calendar.add_business_days(on, bank.lead_days)
    coming = BankDraft.objects.filter(state=State.SCHEDULED, due_date__lte=horizon).order_by("due_date", "pk")
    untested = DraftAuthorization.objects.filter(needs_prenote=True, end=None)
    ids = {*coming.values_list("account", flat=True), *untested.values_list("account", flat=True)}
    if not ids:
        return "No draft is coming due."
    numbers = {account.pk: account.number for account in lock_accounts(ids)}
    in_force = authorizations(ids)

    prenotes = [
        BankDraft(account_id=pk, due_date=soonest, amount=ZERO, state=State.PRENOTE, authorization=each)
        for pk, each in in_force.items()
        if each.needs_prenote
    ]
    usable_from = calendar.add_business_days(soonest, bank.prenote_days)
    untested.filter(account__in=ids).update(needs_prenote=False, usable_from=usable_from)
    ready = [
        draft
        for draft in coming.filter(account__in=in_force)
        if not (each := in_force[draft.account_id]).needs_prenote
        and (each.usable_from or on) <= max(draft.due_date, soonest)
    ]
    debits = _settle_amounts(ready)
    if not debits and not prenotes:
        return "No draft is coming due."

    # After a missed night the bank is asked for the next day that it can meet. The payment keeps the due date.
    dated = [(calendar.next_business_day(max(each.due_date, soonest)), each) for each in (*prenotes, *debits)]
    dated.sort(key=lambda pair: nacha.batch_of(pair[0], pair[1].amount))
    previous = DraftFile.objects.order_by("pk").values_list("last_sequence", flat=True).last() or 0
    first = previous + 1 if previous + len(dated) <= _SEQUENCES else 1
    vault, entries = Vault(), []
    for sequence, (effective, draft) in enumerate(dated, first):
        draft.authorization = authorization = in_force[draft.account_id]
        draft.trace = f"{bank.routing[:8]}{sequence:07d}"
        who = (numbers[draft.account_id], authorization.holder)
        entries.append(nacha.Debit(effective, vault.bank_of(authorization), draft.amount, *who, draft.trace))
    file = _keep(bank, vault, entries, on, first + len(entries) - 1)
    for _, draft in dated:
        draft.file = file
    BankDraft.objects.bulk_create(prenotes, batch_size=CHUNK)
    _save(debits, "amount", "state", "authorization", "trace", "file")
    return f"{file}: {dollars(file.total)}. Drafts: {len(debits):,}. Prenotes: {len(prenotes):,}."


def _settle_amounts(drafts: Sequence[BankDraft]) -> list[BankDraft]:
    """Cut each to what will be owed on its due date, after drafts that are on their way, and claim its periods."""
    taken: dict[int, Decimal] = defaultdict(lambda: ZERO)
    for account_id, amount in BankDraft.objects.filter(state=State.FILED).values_list("account", "amount"):
        taken[account_id] += amount
    for at in range(0, len(drafts), CHUNK):
        chunk = drafts[at : at + CHUNK]
        accounts, periods = standings({each.account_id for each in chunk}), periods_of(each.bill_id for each in chunk)
        drafted, claims = already_drafted(set().union(*periods.values())), []
        for draft in chunk:
            charges = accounts[draft.account_id].items + accounts[draft.account_id].for_suppliers
            due = [item for item in charges if item.due and item.due <= draft.due_date]
            owed = sum((item.unpaid for item in due), -taken[draft.account_id])
            if drafted & periods[draft.bill_id]:
                draft.state, draft.note = State.SKIPPED, "The bill that it replaces was drafted."
            elif owed <= 0:
                draft.state, draft.note = State.SKIPPED, "Nothing was left to pay."
            else:
                draft.state, draft.amount = State.FILED, min(draft.amount, owed)
                taken[draft.account_id] += draft.amount
                claims += [(draft.pk, *period) for period in periods[draft.bill_id]]
        copy_rows(DraftedPeriod, ("draft_id", "service_id", "start", "opening"), claims)
    _save([draft for draft in drafts if draft.state == State.SKIPPED], "state", "note")
    return [draft for draft in drafts if draft.state == State.FILED]


def _keep(bank: BankSettings, vault: Vault, entries: Sequence[nacha.Debit], on: date, last_sequence: int) -> DraftFile:
    earlier = DraftFile.objects.filter(date=on).count()
    if earlier == len(_MODIFIERS):
        raise Refusal(f"A bank takes no more than {earlier} files of one date.")
    made = datetime.combine(on, timezone.localtime(timezone=current_book().zone).time())
    sender = nacha.Originator._make(getattr(bank, name) for name in nacha.Originator._fields)
    return DraftFile.objects.create(
        date=on,
        modifier=_MODIFIERS[earlier],
        sealed=vault.seal(nacha.write_file(sender, entries, made=made, modifier=_MODIFIERS[earlier])),
        entries=len(entries),
        total=sum((entry.amount for entry in entries), ZERO),
        first_effective=entries[0].effective,
        last_sequence=last_sequence,
    )


def post_drafts(on: date) -> str:
    due, posted = BankDraft.objects.filter(state=State.FILED, due_date__lte=on).order_by("pk"), []
    while ids := list(due.values_list("pk", flat=True)[:CHUNK]):
        posted += post(Q(pk__in=ids), on)
    total = sum((draft.amount for draft in posted), ZERO)
    return f"Drafts posted: {len(posted):,}, for {dollars(total)}." if posted else "No draft fell due."


@transaction.atomic
def post(which: Q, on: date) -> list[BankDraft]:
    """Turn filed drafts into payments, each dated on its bill's due date."""
    filed = BankDraft.objects.filter(which, state=State.FILED).order_by("pk")
    lock_accounts(filed.values_list("account", flat=True))
    drafts = list(filed)
    incoming = [
        Incoming(draft.account_id, draft.due_date, draft.amount, Tender.DRAFT, key=f"draft:{draft.pk}")
        for draft in drafts
    ]
    for draft, payment in zip(drafts, receive_payments(incoming, on=on), strict=True):
        draft.state, draft.payment = State.POSTED, payment
    _save(drafts, "state", "payment")
    return drafts


def _save(drafts: Sequence[BankDraft], *fields: str) -> None:
    """As an upsert, which is many times faster than `bulk_update`."""
    BankDraft.objects.bulk_create(
        drafts, batch_size=CHUNK, update_conflicts=True, unique_fields=["id"], update_fields=fields
    )
