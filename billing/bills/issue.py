"""Turn drafts into bills and ledger rows, in a fixed number of queries. The caller holds the accounts' locks."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from billing.bills import drafts as hooks
from billing.bills.drafts import Draft, SectionDraft
from billing.bills.entries import bill_entries, credit_refunds
from billing.bills.lines import as_json
from billing.bills.models import Bill, MeterUse, Section
from billing.ledger.models import Kind
from billing.ledger.operations import post_all
from members.estimates.readings import store_estimates
from members.metering.models import UsagePeriod
from members.metering.values import Measured
from tariffs.common.bulk import copy_records, fetch, next_ids
from tariffs.common.lookups import array
from tariffs.rating.book import Book
from tariffs.rating.values import Usage

Record = dict[str, Any]

_NO_USAGE = Usage()

_BALANCE_FORWARD = """
    SELECT account.id, coalesce(last.ledger_to, 0), coalesce(last.amount_due, 0) + opening, paid, other
    FROM unnest(%(ids)s::bigint[]) AS account (id)
    LEFT JOIN LATERAL (
        SELECT ledger_to, amount_due FROM billing_bill WHERE account_id = account.id ORDER BY id DESC LIMIT 1
    ) AS last ON true
    CROSS JOIN LATERAL (
        SELECT coalesce(sum(change) FILTER (WHERE kind = %(opening)s), 0) AS opening,
               coalesce(sum(change) FILTER (WHERE kind = %(payment)s), 0) AS paid,
               coalesce(sum(change) FILTER (WHERE kind NOT IN (%(opening)s, %(payment)s)), 0) AS other
        FROM billing_posting WHERE account_id = account.id AND id > coalesce(last.ledger_to, 0)
    ) AS since
"""
_LAST_POSTING = """
    SELECT id, coalesce((SELECT max(id) FROM billing_posting WHERE account_id = account.id), 0)
    FROM unnest(%s::bigint[]) AS account (id)
"""


def issue(book: Book, drafts: Sequence[Draft], *, run_id: int | None = None) -> None:
    """Each draft is for a different account."""
    if not drafts:
        return
    _bring_forward(drafts)
    for draft, pk in zip(drafts, next_ids(Bill, len(drafts)), strict=True):
        draft.id = pk
        draft.adjustments += credit_refunds(draft)
    for hook in hooks.before_issue:
        hook(book, drafts)

    post_all(chain.from_iterable(bill_entries(book, draft) for draft in drafts))
    last_posting = dict(fetch(_LAST_POSTING, [array(draft.account.id for draft in drafts)]))
    copy_records(Bill, [_bill(draft, run_id, last_posting[draft.account.id]) for draft in drafts])

    owned = [(draft.id, section) for draft in drafts for section in draft.sections]
    numbered = list(zip(next_ids(Section, len(owned)), owned, strict=True))
    sections = [section for _, section in owned]
    copy_records(Section, [_section(book, pk, bill_id, section) for pk, (bill_id, section) in numbered])
    copy_records(MeterUse, [use for pk, (_, section) in numbered for use in _meter_uses(pk, section)])
    copy_records(UsagePeriod, [_usage_period(each, each.measured) for each in sections if each.measured])
    store_estimates(chain.from_iterable(section.estimates for section in sections))
    for hook in hooks.after_issue:
        hook(book, drafts)


def _bring_forward(drafts: Sequence[Draft]) -> None:
    by_account = {draft.account.id: draft for draft in drafts}
    kinds = {"opening": Kind.OPENING, "payment": Kind.PAYMENT}
    for row in fetch(_BALANCE_FORWARD, {"ids": array(by_account), **kinds}):
        draft = by_account[row[0]]
        draft.ledger_from, draft.previous_balance, draft.payments, draft.other_charges = row[1:]


def _bill(draft: Draft, run_id: int | None, ledger_to: int) -> Record:
    account = draft.account
    return {
        "id": draft.id,
        "account_id": account.id,
        "run_id": run_id,
        "account_number": account.number,
        "name": account.member.name,
        "address": account.address,
        "city": account.city,
        "state": account.state,
        "zip": account.zip,
        "start": draft.start,
        "end": draft.end,
        "bill_date": draft.bill_date,
        "due_date": draft.due_date,
        "kwh": draft.kwh,
        "estimated": draft.estimated,
        "final": draft.final,
        "previous_balance": draft.previous_balance,
        "payments": draft.payments,
        "other_charges": draft.other_charges,
        "total": draft.total,
        "tax": draft.tax,
        "adjustments": draft.adjusted,
        "amount_due": draft.amount_due,
        "messages": draft.messages,
        "ledger_from": draft.ledger_from,
        "ledger_to": ledger_to,
    }


def _section(book: Book, pk: int, bill_id: int, section: SectionDraft) -> Record:
    case, rated, measured, service = section.case, section.rated, section.measured, section.profile.service
    usage = case.usage or _NO_USAGE
    premises = service.premises
    periods, received = usage.kwh_by_period or {}, usage.kwh_received_by_period
    return {
        "id": pk,
        "bill_id": bill_id,
        "service_id": service.id,
        "title": ", ".join(filter(None, (service.label, premises.address, premises.city))),
        "schedule": rated.schedule,
        "schedule_name": book.schedule(rated.schedule).name,
        "kind": str(case.kind),
        "start": case.start,
        "end": case.end,
        "priced_on": case.bill_date,
        "advance_months": case.advance_months,
        "usage_start": measured and measured.start,
        "usage_end": measured and measured.end,
        "kwh": usage.kwh,
        "kwh_received": usage.kwh_received,
        "period_names": list(periods),
        "period_kwh": list(periods.values()),
        "period_kwh_received": [received[name] for name in periods] if received else [],
        "kw": usage.kw,
        "on_peak_kw": usage.on_peak_kw,
        "power_factor": usage.power_factor,
        "contract_kw": rated.contract_kw,
        "estimated": section.estimated,
        "lines": as_json(rated.lines),
        "total": rated.total,
        "tax": rated.tax,
        "credit_brought": case.credit_brought,
        "credit_carried": rated.credit_carried,
    }


def _meter_uses(section_id: int, section: SectionDraft) -> Iterator[Record]:
    for part in section.measured.parts if section.measured else ():
        opening, closing, usage = part.opening, part.closing, part.usage
        delivered = {
            "section_id": section_id,
            "meter": part.meter,
            "received": False,
            "start": part.start,
            "end": part.end,
            "start_reading": opening and opening.reading,
            "end_reading": closing and closing.reading,
            "multiplier": part.multiplier,
            "kwh": usage.kwh,
            "kw": usage.kw,
            "estimated": part.estimated,
            "note": " ".join(part.notes),
        }
        for meter_id, _, basis in reversed(section.estimates):
            if meter_id == part.meter_id:
                delivered["note"] = " ".join([f"Estimated from {basis}.", *part.notes])
                break
        yield delivered
        if usage.kwh_received is not None:
            readings = {"start_reading": opening and opening.received, "end_reading": closing and closing.received}
            yield delivered | readings | {"received": True, "kwh": usage.kwh_received, "kw": None, "note": ""}


def _usage_period(section: SectionDraft, measured: Measured) -> Record:
    return {
        "service_id": section.service_id,
        "start": measured.start,
        "end": measured.end,
        "month": section.month,
        "kwh": measured.kwh,
        "kwh_received": measured.usage.kwh_received,
        "kw": measured.usage.kw,
        "on_peak_kw": measured.usage.on_peak_kw,
        "estimated": measured.estimated,
    }
