from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from billing.payments.operations import receive_payment
from billing.pole_attachments.operations import record_count, sign_contract
from config.demo.coop import Coop, situation
from members.accounts.models import Member, Premises
from members.load_control.limits import CONTINUOUS, programs
from members.load_control.models import Cause
from members.load_control.operations import log_control
from members.load_control.spans import HOUR, Span
from members.load_shedding.circuits import place_premises, save_circuit
from members.load_shedding.models import Category, CircuitLink, Nature
from members.load_shedding.operations import switch, update_shortage
from members.load_shedding.queries import candidates, essentials
from members.load_shedding.rotation import Limits, rotation


@situation
def pole_rent(coop: Coop) -> Iterator[date]:
    yield (on := coop.days_ago(200))
    contract, changes = sign_contract(
        company=Member(name="Sample Cable Company"),
        mailing={"address": "1 Example Plaza", "city": "Lansing", "state": "MI", "zip": "48901"},
        reference="SAMPLE-1",
        signed=on,
        filed=on,
        has_rights_of_way=True,
        start=on,
        poles=1240,
        due_days=30,
        late_percent=Decimal("1.5"),
        on=on,
        by=coop.staff,
    )
    coop.show(contract.account, "Pole rent, for a company with no electric service")
    yield (on := on + timedelta(20))
    receive_payment(account=contract.account, amount=changes.issued[0].amount, on=on, reference="2041")
    yield (on := coop.days_ago(40))
    record_count(contract=contract, day=on, poles=1312, note="Sample field audit", on=on, by=coop.staff)


@situation
def control_periods(coop: Coop) -> Iterator[date]:
    """The last evening's control of the first program runs an hour past its daily limit."""
    for ago in (20, 9, 3):
        yield (on := coop.days_ago(ago))
        start = Span.of_days(on, on, coop.book.zone).start + 13 * HOUR
        for index, program in enumerate(programs(coop.book, on).values()):
            end = start + ((program.hours_per_day or 0) + 1 if (ago, index) == (3, 0) else 2) * HOUR
            log_control(
                codes=[program.code],
                start=start,
                end=end,
                minutes_off=program.minutes_per_hour or CONTINUOUS,
                cause=Cause.PEAK,
                note="Sample",
                now=end,
                by=coop.staff,
            )


@situation
def load_shedding(coop: Coop) -> Iterator[date]:
    account = coop.business()
    yield (on := coop.days_ago(12))
    circuits = [
        save_circuit(number=f"{station[0]}{feeder}", substation=f"Sample {station}", load_kw=300 + 70 * feeder)
        for station in ("North", "South")
        for feeder in range(1, 5)
    ]
    CircuitLink.objects.bulk_create(
        CircuitLink(premises_id=pk, circuit=circuits[pk % len(circuits)])
        for pk in Premises.objects.values_list("pk", flat=True)
    )
    place_premises(premises=coop.service(account).premises, circuit=circuits[1], category=Category.WATER, note="Sample")
    coop.show(account, "An essential service, which load shedding spares")

    start, limits = Span.of_days(on, on, coop.book.zone).start + 17 * HOUR, Limits.of(coop.book.rules.on(on))
    off, _ = switch(off=circuits[:1], at=start, by=coop.staff)
    shortage, at, end = off[0].shortage, start + HOUR, start + 2 * HOUR
    turns = rotation(candidates(at, essentials(on)), kw=800, length=HOUR, at=at, limits=limits)
    off, _ = switch(off=[turn.candidate.circuit for turn in turns if turn.proposed], restore=off, at=at, by=coop.staff)
    switch(restore=off, at=end, by=coop.staff)
    update_shortage(
        shortage=shortage, nature=Nature.ANTICIPATED, end=end, advised=at, limits_lifted=None, note="Sample", now=end
    )
