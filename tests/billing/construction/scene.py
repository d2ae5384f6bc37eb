from datetime import date
from itertools import count

from billing.construction.books import Funds
from billing.construction.connections import attach_service
from billing.construction.facts import Facts
from billing.construction.operations import accept_quote, complete_job
from billing.construction.quotes import Request, quote_job
from billing.construction.refunds import approve_refund
from billing.ledger.queries import balance
from members.accounts.models import Account, Member
from tests.builders import day, open_account, service_of

PAID = date(2016, 11, 15)
SITE = {"address": "900 Sample Lane", "city": "Ubly", "state": "MI", "zip": "48475"}
_numbers = count(1)


def applicant():
    """An account with no service. Its number is clear of those that the builders give out."""
    number = f"C{next(_numbers)}"
    member = Member.objects.create(number=number, name="Sample Applicant")
    return Account.objects.create(number=number, member=member, opened=PAID, **SITE)


def quote(kind, account=None, *, on=PAID, extends=None, wanted_by=None, **facts):
    request = Request(site=SITE, facts=Facts.of(facts), extends=extends, wanted_by=day(wanted_by))
    return quote_job(kind=kind, account=account or applicant(), request=request, on=day(on), by=None)


def accepted(kind, account=None, *, on=PAID, **facts):
    job = quote(kind, account, on=on, **facts)
    accept_quote(job=job, reference="101", on=day(on), by=None)
    return job


def built(kind, account=None, *, on=PAID, done=None, **facts):
    job = accepted(kind, account, on=on, **facts)
    complete_job(job=job, day=day(done or on), on=day(done or on))
    return job


def attach(job, service, *, later=True, on=None):
    return attach_service(job=job, service=service, later=later, on=day(on or service.start), by=None)


def new_service(start, **facts):
    return service_of(open_account(start=start, converted=False, **facts))


def proposed(job):
    return [str(refund.amount) for refund in job.refunds.filter(decision="proposed")]


def approve_all(job, on, *, by_check=True):
    for refund in list(job.refunds.filter(decision="proposed")):
        approve_refund(refund=refund, by_check=by_check, on=day(on), by=None)


def credited(job, gl):
    return str(-balance(job.account_id, gl) + 0)


def owed(job):
    return str(Funds(job).owed)
