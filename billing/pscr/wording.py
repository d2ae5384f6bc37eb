"""The lines that the pages, previews and PDF share."""

from decimal import Decimal

from billing.pscr.models import Reconciliation
from billing.pscr.queries import share_totals
from billing.pscr.statements import Statement
from tariffs.common.days import written
from tariffs.common.money import dollars, figure, price

Facts = list[tuple[str, str]]


def recovery(over: Decimal) -> tuple[str, str]:
    return "Under-recovered" if over < 0 else "Over-recovered", dollars(abs(over))


def summary(statement: Statement) -> Facts:
    facts = [
        ("Revenue from the factor", dollars(statement.revenue)),
        ("Allowance for power in base rates", dollars(statement.allowance)),
        ("Recovered", dollars(statement.recovered)),
    ]
    booked, cost = statement.booked, statement.cost
    if booked is None or cost is None:
        return [*facts, ("Booked power cost", "Not entered")]
    facts.append((f"Power cost of {figure(booked.kwh)} kWh {statement.rules.pscr.kwh_basis}", dollars(booked.cost)))
    if cost != booked.cost:
        label = f"Less the part for {figure(statement.fixed_price_kwh)} kWh sold without the factor"
        facts += [(label, dollars(cost - booked.cost)), ("Power cost under the clause", dollars(cost))]
    return [*facts, recovery(statement.recovered - cost)]


def filing_state(statement: Statement) -> str:
    if filing := statement.filing:
        filed = f"{'Amended' if len(statement.filings) > 1 else 'Filed'} {written(filing.date)}"
        return f"{filed}, changed since" if statement.changed_since_filed else filed
    return f"Due {written(statement.due)}" if statement.due and statement.rows else ""


def settlement(done: Reconciliation) -> Facts:
    facts = [
        (f"Recovered on {figure(done.kwh)} kWh", dollars(done.recovered)),
        ("Power cost under the clause", dollars(done.cost)),
    ]
    if done.brought_forward:
        facts.append((f"Owed to members from {done.year - 1}", dollars(done.brought_forward)))
    if done.adjustment:
        facts.append((f"Adjustment: {done.adjustment_reason}", dollars(done.adjustment)))
    facts.append(recovery(done.balance))
    if not done.balance:
        return facts
    if done.rolled_from:
        return [*facts, (f"In the factor from {done.rolled_from:%B %Y}", f"{price(done.rolled_per_kwh)} a kWh")]
    shares = share_totals(done)
    accounts = f"{shares['accounts']:,} account{'s' * (shares['accounts'] != 1)}"
    least, most = sorted((abs(shares["least"]), abs(shares["most"])))
    return [
        *facts,
        ("Refunded to" if done.balance > 0 else "Surcharged to", f"{accounts}, on {figure(shares['total_kwh'])} kWh"),
        ("Smallest and largest share", f"{dollars(least)} and {dollars(most)}"),
    ]
