"""Who may be asked for a deposit (Thumb, Sheet C-8.00). No book has grounds for homes, so they share these."""

from collections.abc import Callable, Iterator
from datetime import date

from billing.deposits.record import lapses
from billing.ledger.open_items import standing, standings
from billing.payments.queries import written_off
from members.accounts.models import Account
from members.accounts.queries import open_services
from tariffs.common.days import add_months, written
from tariffs.common.hooks import Hooks
from tariffs.common.money import dollars
from tariffs.queries import current_book

# Each is given an account's id and two days, and counts what happened from the first through the second.
Counter = Callable[[int, date, date], int]
shutoff_notices: Hooks[Counter] = Hooks()
nonpayment_shutoffs: Hooks[Counter] = Hooks()


def _count(counters: Hooks[Counter], account: Account, on: date) -> int:
    since = add_months(on, -current_book().rules.on(on).deposits.notices_within_months)
    return sum(counter(account.pk, since, on) for counter in counters)


def _on_other_accounts(accounts: list[Account], on: date) -> Iterator[str]:
    ids = [account.pk for account in accounts]
    found, lost = standings(ids), written_off(ids)
    for account in accounts:
        late = found[account.pk].past_due(on)
        if lost[account.pk] > 0:
            yield f"{dollars(lost[account.pk])} was written off on account {account.number}."
        elif late and not open_services(account, on).exists():
            yield f"{dollars(late)} is past due on closed account {account.number}."
        elif late and _count(shutoff_notices, account, on):
            yield f"Account {account.number} is in collection, with {dollars(late)} past due."


def is_new(account: Account, on: date) -> bool:
    services = list(account.services.order_by("start"))
    months = current_book().rules.on(on).deposits.new_customer_months
    return not services or (not services[0].converted and on <= add_months(services[0].start, months))


def account_grounds(account: Account, on: date) -> list[str]:
    """Why a deposit may be asked of an account. With no reasons, it may not."""
    rules = current_book().rules.on(on).deposits
    grounds = []
    if is_new(account, on):
        grounds += ["The service is temporary."] * open_services(account, on).filter(temporary=True).exists()
        grounds += _on_other_accounts(list(account.member.accounts.exclude(pk=account.pk).order_by("pk")), on)
        if late := lapses(standing(account.pk), on):
            grounds.append(
                f"The bill due on {written(late[0].due)}, in the first {rules.new_customer_months} months of service,"
                " was not paid on time."
            )
    within = f"in the last {rules.notices_within_months} months"
    if (sent := _count(shutoff_notices, account, on)) >= rules.notices_to_require:
        grounds.append(f"{sent} shutoff notice{'s were' if sent > 1 else ' was'} sent {within}.")
    if _count(nonpayment_shutoffs, account, on):
        grounds.append(f"Service was shut off for nonpayment {within}.")
    return grounds
