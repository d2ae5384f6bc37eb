"""The rows that keep a bill. Each function gives its values in the order of the columns above it, line for line."""

from collections.abc import Iterator
from itertools import repeat

from billing.bills.drafts import Draft, Drafts, SectionDraft
from billing.bills.models import Bill, MeterUse, Section
from members.metering.models import UsagePeriod
from members.metering.values import Measured
from tariffs.common.bulk import copy_rows, next_ids
from tariffs.common.copy_csv import EMPTY_ARRAY, Row, text_array
from tariffs.rating.book import Book
from tariffs.rating.values import Usage

_NO_USAGE = Usage()
_NO_PERIODS = (EMPTY_ARRAY,) * 3


def store_bills(book: Book, drafts: Drafts, *, run_id: int | None, ledger_to: int) -> None:
    names = {schedule.code: schedule.name for schedule in book.schedules}
    ids, sections = next_ids(Section, len(drafts.sections)), drafts.sections
    bill_ids = [draft.id for draft in drafts for _ in draft.sections]
    copy_rows(Bill, _BILL.split(), (_bill(draft, run_id, ledger_to) for draft in drafts))
    copy_rows(Section, _SECTION.split(), map(_section, ids, bill_ids, sections, repeat(names)))
    copy_rows(MeterUse, _METER_USE.split(), _meter_uses(ids, sections))
    periods = (_usage_period(section, section.measured) for section in sections if section.measured)
    copy_rows(UsagePeriod, _USAGE_PERIOD.split(), periods)


_BILL = """
    id run_id ledger_from ledger_to
    account_id account_number name address city state zip
    start end bill_date due_date kwh estimated final
    previous_balance payments other_charges
    total tax adjustments amount_due
    messages
"""


def _bill(draft: Draft, run_id: int | None, ledger_to: int) -> Row:
    payer = draft.account
    return (
        draft.id, run_id, draft.ledger_from, ledger_to,
        payer.id, payer.number, payer.name, payer.address, payer.city, payer.state, payer.zip,
        draft.start, draft.end, draft.bill_date, draft.due_date, draft.kwh, draft.estimated, draft.final,
        draft.previous_balance, draft.payments, draft.other_charges,
        draft.total, draft.tax, draft.adjusted, draft.amount_due,
        text_array(draft.messages) if draft.messages else EMPTY_ARRAY,
    )  # fmt: skip


_SECTION = """
    id bill_id service_id schedule schedule_name
    title
    kind start end priced_on advance_months
    usage_start usage_end estimated
    kwh kwh_received kw on_peak_kw power_factor
    period_names period_kwh period_kwh_received
    lines total tax
    contract_kw credit_brought credit_carried
"""


def _section(pk: int, bill_id: int, section: SectionDraft, schedule_names: dict[str, str]) -> Row:
    case, rated, measured, service = section.case, section.rated, section.measured, section.profile.service
    usage = case.usage or _NO_USAGE
    names, delivered, received = _by_period(usage) if usage.kwh_by_period else _NO_PERIODS
    return (
        pk, bill_id, service.id, rated.schedule, schedule_names[rated.schedule],
        ", ".join(filter(None, (service.label, service.address, service.city))),
        case.kind, case.start, case.end, case.bill_date, case.advance_months,
        measured and measured.start, measured and measured.end, section.estimated,
        usage.kwh, usage.kwh_received, usage.kw, usage.on_peak_kw, usage.power_factor,
        names, delivered, received,
        section.priced.lines_json, rated.total, rated.tax,
        rated.contract_kw, case.credit_brought, rated.credit_carried,
    )  # fmt: skip


def _by_period(usage: Usage) -> Iterator[str]:
    periods, received = usage.kwh_by_period or {}, usage.kwh_received_by_period
    return map(text_array, (periods, periods.values(), [received[name] for name in periods] if received else ()))


_METER_USE = """
    section_id meter start end multiplier estimated
    received start_reading end_reading kwh kw note
"""


def _meter_uses(section_ids: list[int], sections: list[SectionDraft]) -> Iterator[Row]:
    for pk, section in zip(section_ids, sections, strict=True):
        for part in section.measured.parts if section.measured else ():
            opening, closing, usage, note = part.opening, part.closing, part.usage, " ".join(part.notes)
            for meter_id, _, basis in section.estimates:
                if meter_id == part.meter_id:
                    note = " ".join([f"Estimated from {basis}.", *part.notes])
            meter = pk, part.meter, part.start, part.end, part.multiplier, part.estimated
            yield *meter, False, opening and opening.reading, closing and closing.reading, usage.kwh, usage.kw, note
            if (received := usage.kwh_received) is not None:
                yield *meter, True, opening and opening.received, closing and closing.received, received, None, ""


_USAGE_PERIOD = """
    service_id start end month estimated
    kwh kwh_received kw on_peak_kw
"""


def _usage_period(section: SectionDraft, measured: Measured) -> Row:
    usage = measured.usage
    return (
        section.service_id, measured.start, measured.end, section.month, measured.estimated,
        measured.kwh, usage.kwh_received, usage.kw, usage.on_peak_kw,
    )  # fmt: skip
