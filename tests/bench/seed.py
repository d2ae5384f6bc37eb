"""A small sample cooperative that has lived through 13 real billing months, and whose next readings have come."""

from datetime import timedelta

from django.contrib.auth.models import User

from billing.bank_drafts.numbers import BankAccount
from billing.bank_drafts.operations import enroll, set_bank
from billing.nightly.models import Night
from billing.nightly.operations import run_night
from billing.notices.tasks import deliver_notices
from billing.runs.tasks import bill_due_accounts
from config.demo.coop import Coop, describe_sample_cooperative, latest_read
from config.demo.figures import enter_sample_figures
from config.demo.files import import_rows
from config.demo.mailing import mail_letters
from config.demo.meters import send_meter_data
from config.demo.paying import pay_bills
from config.demo.population import READ_DAYS, Population
from config.nightly import STEPS
from config.runtime import migrate
from members.accounts.models import Account
from tariffs.books.loading import load_book
from tariffs.common.days import add_months
from tariffs.queries import current_book, today

ACCOUNTS = 500
MONTHS = 13
ROUTING = "123456780"


def plant():
    migrate()
    load_book("thumb")
    coop = _found(today())
    paid_to = add_months(coop.today, -MONTHS - 1)
    for ago in range(MONTHS, -1, -1):
        on = add_months(coop.today, -ago)
        for day in sorted(add_months(latest_read(day, coop.today), -ago) for day in READ_DAYS):
            send_meter_data(coop, day)
        pay_bills(coop, paid_to, on)
        paid_to = on
        left_out = (deliver_notices,) if ago else (deliver_notices, bill_due_accounts)
        night = Night.objects.create(date=on)
        run_night(night, [step for step in STEPS if step.run not in left_out])
        assert not (failed := night.steps.filter(succeeded=False).first()), failed
        mail_letters(coop, on)


def _found(on):
    def started(read_day):
        return add_months(latest_read(read_day, on), -MONTHS - 1)

    describe_sample_cooperative()
    book, staff = current_book(), User.objects.create_superuser("bench")
    population = Population(book, on, started, ACCOUNTS - Population.PLANTS)
    homes = set(population.spare_homes)
    rows = [row for row in population.rows if row["account"] in homes]
    for row in rows[::8]:
        row |= {"budget_amount": "150.00", "budget_month": 1}
    for row in rows[1::8]:
        row |= {"deposit": "200.00", "deposit_date": row["start_date"] - timedelta(30)}
    coop = Coop(book, on, staff, population)
    import_rows(coop, "accounts", "sample-accounts.csv", population.rows)
    enter_sample_figures(book, add_months(on, -MONTHS - 2), add_months(on, 2))
    coop.book = current_book()
    set_bank(bank_name="Sample Bank", routing=ROUTING, company_name="Sample Electric", company_id="1000000000")
    for account in Account.objects.filter(number__in=[row["account"] for row in rows[2::4]]):
        bank = BankAccount(ROUTING, f"9900{account.pk:06d}", savings=False)
        enroll(account=account, bank=bank, holder="Sample", on=started(READ_DAYS[0]), by=staff)
    return coop
