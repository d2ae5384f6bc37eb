"""Acting on the bank's returns and notices of change."""

from collections.abc import Sequence
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q

from billing.bank_drafts import filing
from billing.bank_drafts.codes import DUPLICATE, meaning
from billing.bank_drafts.models import BankDraft, BankReply, DraftAuthorization, State
from billing.bank_drafts.nacha import Reply
from billing.bank_drafts.operations import end_drafts
from billing.bank_drafts.vault import Vault
from billing.payments.corrections import return_payment
from billing.payments.models import Status
from members.accounts.locks import lock_accounts
from tariffs.common.errors import Refusal
from tariffs.common.money import dollars


@transaction.atomic
def apply_replies(replies: Sequence[Reply], *, on: date, by: User | None) -> list[BankReply]:
    """Act on those that have not been seen before, and give their records."""
    sent = BankDraft.objects.filter(trace__in=[reply.trace for reply in replies]).order_by("pk")
    lock_accounts(sent.values_list("account", flat=True))
    latest = {draft.trace: draft for draft in sent}  # Trace numbers come round again after ten million.
    records = []
    for reply in replies:
        draft = latest.get(reply.trace)
        if draft and reply.is_return and reply.amount != draft.amount:
            draft = None
        identity = {"trace": reply.trace, "code": reply.code, "amount": reply.amount, "draft": draft}
        if BankReply.objects.filter(**identity).exists():
            continue
        if draft is None or draft.authorization_id is None:
            outcome = "It matches no draft, so nothing was changed. Ask the bank about it."
        else:
            authorization = DraftAuthorization.objects.get(pk=draft.authorization_id)
            outcome = _return(reply, draft, authorization, on, by) if reply.is_return else _change(reply, authorization)
        records.append(BankReply.objects.create(date=on, name=reply.name, outcome=outcome, **identity))
    return records


def _return(reply: Reply, draft: BankDraft, authorization: DraftAuthorization, on: date, by: User | None) -> str:
    if reply.code == DUPLICATE:
        # Only the first of the two was ever posted. Reversing it would draft the member again with the next bill.
        return "The bank had this entry twice and returned one, so nothing was changed. Check that it paid the other."
    code, told = meaning(reply.code), False
    reason = f"{code.reason} ({reply.code})"
    stops = authorization.end is None and (code.stops or (draft.state == State.PRENOTE and not code.our_error))
    filing.post(Q(pk=draft.pk), on)  # A bank may refuse a draft before its due date.
    draft.refresh_from_db()
    sentences = [f"{code.reason}."]
    if (payment := draft.payment) is None:
        sentences.append("It was a prenote.")
    elif payment.status != Status.POSTED:
        sentences.append("The payment had been reversed already.")
    else:
        fee = return_payment(
            payment=payment,
            on=max(on, payment.date),
            reason=reason,
            our_error=code.our_error,
            drafts_stopped=stops,
            by=by,
        )
        sentences.append(f"The payment is reversed, with {f'a charge of {dollars(fee)}' if fee else 'no charge'}.")
        told = True
    if stops:
        end_drafts(account=draft.account, on=on, reason=reason, by=by, notify=not told)
        sentences.append("Drafts are stopped.")
    return " ".join(sentences)


def _change(reply: Reply, authorization: DraftAuthorization) -> str:
    if authorization.end:
        return "That bank account is no longer drafted, so nothing was changed."
    vault = Vault()
    was = vault.bank_of(authorization)
    try:
        now = reply.correct(was)
    except Refusal as problem:
        return f"Nothing was changed. {problem} Ask the bank about it."
    if now is None:
        return "It corrects something other than the bank numbers, so nothing was changed. Ask the bank about it."
    vault.store(authorization, now)
    routing = ", with a new routing number" if now.routing != was.routing else ""
    return f"The {was.masked} is now the {now.masked}{routing}."
