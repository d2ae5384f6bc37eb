"""What lateness costs on a bill, by the terms of the schedules that it was rated on."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from django.db.models import F

from billing.bills.models import Bill, Section
from billing.late_charges.exemptions import protected_accounts
from billing.ledger.models import Kind, Posting
from members.services.profiles import load_profiles
from tariffs.common.money import ZERO, cents, dollars, figure
from tariffs.rating.book import Book
from tariffs.rating.sheets import Revision
from tariffs.rules.ruleset import Rules


class Priced(NamedTuple):
    amount: Decimal
    basis: str


class _Share(NamedTuple):
    """The part of a bill that one sheet's terms cover. `sheet` is None where no schedule states terms of its own."""

    total: Decimal
    tax: Decimal
    residential: bool
    sheet: Revision | None


def day_late(bill: Bill) -> date:
    return bill.due_date + timedelta(1)


def price(book: Book, unpaid: dict[Bill, Decimal]) -> dict[Bill, Priced]:
    """The charge on each bill's unpaid part, in a fixed number of queries for each due date."""
    if not unpaid:
        return {}
    shares = _shares(book, list(unpaid))
    rows = Posting.objects.filter(account__in=[bill.account_id for bill in unpaid], bill__in=list(unpaid))
    on_budget = set(rows.filter(kind=Kind.BUDGET).values_list("bill", flat=True))
    by_day = defaultdict(list)
    for bill in unpaid:
        by_day[day_late(bill)].append(bill)
    priced = {}
    for day, bills in by_day.items():
        rules, ids = book.rules.on(day), {bill.account_id for bill in bills}
        protected = {pk for hook in protected_accounts for pk in hook(ids, day)}
        for bill in bills:
            if bill.pk in on_budget and not rules.late_charges.on_budget_bills:
                priced[bill] = Priced(ZERO, f"None on a budget bill ({rules.source('late_charges.on_budget_bills')}).")
            else:
                spared = _exemption(rules, bill.estimated, bill.account_id in protected)
                priced[bill] = _price(book, rules, unpaid[bill], shares[bill.pk], spared)
    return priced


def _exemption(rules: Rules, estimated: bool, protected: bool) -> str:
    """Why a bill's residential services are spared, if they are."""
    if estimated and not rules.late_charges.on_estimated_bills:
        return f"None on an estimated residential bill ({rules.source('late_charges.on_estimated_bills')})."
    if protected and not rules.late_charges.under_protection:
        return f"None on a home with shutoff protection ({rules.source('late_charges.under_protection')})."
    return ""


def _price(book: Book, rules: Rules, unpaid: Decimal, shares: Sequence[_Share], spared: str) -> Priced:
    """Services share the unpaid part in proportion to their charges, and the sum is rounded once."""
    # A budget bill asks for its amount even in a month when no service has charges.
    shares = [share for share in shares if share.total > 0] or [shares[0]._replace(total=unpaid, tax=ZERO)]
    whole = sum(share.total for share in shares)
    weighted, sentences = ZERO, []
    for share in shares:
        if share.residential and spared:
            sentences.append(spared)
            continue
        if share.sheet and share.sheet.payment.late_percent is not None:
            percent, net = share.sheet.payment.late_percent, share.sheet.payment.net_of_tax
            source = book.cite(share.sheet.sheet)
        else:
            percent, net = rules.late_charges.residential_limit_percent, True
            source = rules.source("late_charges.residential_limit_percent")
        base = max(share.total - share.tax, ZERO) if net else share.total
        weighted += base * percent
        taxes = ", net of taxes" if net else ""
        sentences.append(f"{figure(percent)}% of {dollars(cents(unpaid * base / whole))}{taxes} ({source}).")
    return Priced(cents(unpaid * weighted / (whole * 100)), " ".join(sentences))


def _shares(book: Book, bills: Sequence[Bill]) -> dict[int, list[_Share]]:
    sections = Section.objects.filter(bill__in=bills).annotate(
        residential=F("service__residential"), account=F("service__account")
    )
    sheets = {section: book.schedule(section.schedule).in_force(section.priced_on) for section in sections}
    second = [section for section, sheet in sheets.items() if sheet and sheet.payment.follows == "base_schedule"]
    if second:
        loaded = load_profiles([section.account for section in second], since=date.max)
        profiles = {profile.service.id: profile for profile in loaded}
        for section in second:
            profile, start, end = profiles[section.service_id], section.start, section.end
            terms = profile.terms(book, start, end, section.priced_on)
            case = profile.case(book, terms, start=start, end=end, bill_date=section.priced_on, usage=None)
            base = case.service.base_schedule
            sheets[section] = book.schedule(base).in_force(section.priced_on) if base else None
    apart = _under_own_terms(book, list(sheets))
    shares: dict[int, list[_Share]] = defaultdict(list)
    for section, sheet in sheets.items():
        shares[section.bill_id] += _divided(
            _Share(section.total, section.tax, section.residential, sheet), apart[section.pk]
        )
    return shares


def _under_own_terms(book: Book, sections: Sequence[Section]) -> dict[int, list[tuple[Revision, Decimal]]]:
    """By section, the charges of each clause that has terms of payment of its own, as standby service does."""
    stating = [each for each in book.clauses if any(sheet.payment.late_percent is not None for sheet in each.revisions)]
    found = defaultdict(list)
    for section, clause in product(sections, stating):
        if (sheet := clause.in_force(section.priced_on)) and sheet.payment.late_percent is not None:
            codes = {charge.code for charge in sheet.charges}
            if amount := sum((line.amount for line in section.lines if line.code in codes), ZERO):
                found[section.pk].append((sheet, amount))
    return found


def _divided(whole: _Share, apart: Sequence[tuple[Revision, Decimal]]) -> Iterator[_Share]:
    """Each part bears its share of the tax."""
    rest, before_tax = whole, whole.total - whole.tax
    for sheet, amount in apart if before_tax > 0 else ():
        tax = whole.tax * amount / before_tax
        yield _Share(amount + tax, tax, whole.residential, sheet)
        rest = rest._replace(total=rest.total - amount - tax, tax=rest.tax - tax)
    yield rest
