"""Bills written straight into their tables, so that a test can give them any shape."""

from datetime import date
from decimal import Decimal

from billing.bills.models import Bill, MeterUse, Section
from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.ledger.operations import Entry, post
from members.accounts.models import Account, Member, Premises
from members.metering.models import UsagePeriod
from members.services.models import Cycle, Service
from tariffs.common.days import add_months
from tariffs.common.money import cents
from tariffs.rating.values import Category, Line

START, END, DUE = date(2016, 11, 15), date(2016, 12, 15), date(2017, 1, 5)
PLACE = {"address": "12 Sample Road", "city": "Ubly", "state": "MI", "zip": "48475"}


def line(description, quantity, unit, rate, **more):
    quantity, rate = Decimal(quantity), Decimal(rate)
    values = {"quantity": quantity, "unit": unit, "rate": rate, "amount": cents(quantity * rate)}
    return {"description": description, "code": "other", "category": "revenue", "source": "D-4.00", **values, **more}


def meter(number="M100", start_reading=1000, end_reading=1900, **more):
    readings = {"start_reading": start_reading, "end_reading": end_reading, "multiplier": 1, "kwh": 900}
    return {"meter": number, "received": False, "start": START, "end": END, "estimated": False, **readings, **more}


def house_lines(kwh=900, rate="0.10"):
    return [line("Service charge", 1, "month", 12), line("Energy", kwh, "kWh", rate, code="energy")]


def new_account(name="Sample Member", **place):
    number = str(1001 + Account.objects.count())
    member = Member.objects.create(number=number, name=name)
    return Account.objects.create(number=number, member=member, opened=START, **PLACE | place)


def new_service(account):
    cycle, _ = Cycle.objects.get_or_create(read_day=15)
    return Service.objects.create(account=account, premises=Premises.objects.create(**PLACE), cycle=cycle, start=START)


def add_history(service, kwh_by_month, estimated=()):
    """Monthly periods, the last of which ends on END."""
    for back, kwh in enumerate(reversed(kwh_by_month)):
        start, end = add_months(START, -back), add_months(END, -back)
        month = end.replace(day=1)
        UsagePeriod.objects.create(
            service=service, start=start, end=end, month=month, kwh=kwh, estimated=back in estimated
        )


def post_amount(account, kind, description, amount, on=date(2016, 12, 1), **more):
    return post(Entry(account.pk, on, kind, description, GL.RECEIVABLE, GL.CASH, Decimal(amount), **more))


def frozen_bill(account=None, sections=({},), *, previous="0", start=START, end=END, **more):
    """The account's ledger rows so far are the bill's activity."""
    account = account or new_account()
    sections = [{"lines": house_lines(), "meters": [meter()], **section} for section in sections]
    rows = list(Posting.objects.filter(account=account))
    payments = sum(row.change for row in rows if row.kind == Kind.PAYMENT)
    other = sum(row.change for row in rows) - payments
    lines = [each for section in sections for each in section["lines"]]
    total, tax = _totals(lines)
    values = {
        **{field: getattr(account, field) for field in PLACE},
        **{"account_number": account.number, "name": account.member.name, "start": start, "end": end},
        **{"bill_date": end, "due_date": DUE, "kwh": 900, "estimated": False, "final": False, "messages": []},
        **{"previous_balance": Decimal(previous), "payments": payments, "other_charges": other, "adjustments": 0},
        **{"total": total, "tax": tax, "amount_due": Decimal(previous) + payments + other + total},
        **{"ledger_from": 0, "ledger_to": max((row.pk for row in rows), default=0)},
    }
    bill = Bill.objects.create(account=account, **values | more)
    for section in sections:
        _add_section(bill, **section)
    return bill


def _totals(lines):
    return sum(each["amount"] for each in lines), sum(each["amount"] for each in lines if each["unit"] == "$")


def _add_section(bill, lines, meters, service=None, **more):
    total, tax = _totals(lines)
    values = {
        **{"title": "12 Sample Road, Ubly", "schedule": "A", "schedule_name": "Farm and Home", "kind": "regular"},
        **{"start": bill.start, "end": bill.end, "usage_start": bill.start, "usage_end": bill.end},
        **{"period_names": [], "period_kwh": [], "period_kwh_received": [], "kwh": 900, "estimated": False},
        **{"priced_on": bill.end, "total": total, "tax": tax, "credit_brought": 0, "credit_carried": 0},
        "lines": tuple(Line(**each | {"category": Category(each["category"])}) for each in lines),
    }
    section = Section.objects.create(bill=bill, service=service or new_service(bill.account), **values | more)
    MeterUse.objects.bulk_create(MeterUse(section=section, **each) for each in meters)
