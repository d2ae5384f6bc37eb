"""A billing run: the accounts due on a date, shared out in chunks, with a record of what came of each."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import connection, transaction
from django.utils import timezone

from billing.runs.billing import Billed, bill_accounts, record_holds, unexpected
from billing.runs.chunks import in_chunks
from billing.runs.models import BillingRun, ChargeTotal, Chunk, HeldAccount, RunHold
from billing.runs.moves import moves_now_read
from billing.runs.periods import Planner
from members.metering.values import Waiting
from tariffs.common.database import is_deadlock, is_disconnection
from tariffs.common.errors import Refusal
from tariffs.common.garbage import collector_paused
from tariffs.common.lookups import as_array
from tariffs.common.workers import worker_name
from tariffs.queries import current_book


@transaction.atomic
def plan_run(*, on: date, dry: bool = False, by: User | None = None) -> BillingRun:
    # Held accounts are looked at again even if no longer due, so that their holds are lifted.
    held = HeldAccount.objects.filter(since__lte=on).values_list("account", flat=True)
    book = current_book()
    moved = list(moves_now_read(book, on))
    due = sorted({*Planner(book, on).due_accounts(), *held, *moved})
    if not dry:
        BillingRun.objects.filter(dry=False).overtake(on)
    run = BillingRun.objects.create(
        date=on, dry=dry, started_by=by, moved_ids=moved, finished_at=None if due else timezone.now()
    )
    Chunk.objects.bulk_create(
        Chunk(run=run, account_ids=as_array(ids, "bigint"), size=len(ids)) for ids in in_chunks(due, on)
    )
    return run


@collector_paused()
def bill_chunk(chunk_id: int, *, wait: bool = False) -> None:
    """Does nothing if the chunk is done. If another worker has it, `wait` takes over should that one die."""
    with transaction.atomic():
        unclaimed = Chunk.objects.select_for_update(no_key=True, skip_locked=not wait, of=("self",))
        chunk = unclaimed.filter(pk=chunk_id, done=False, run__overtaken=False).select_related("run").first()
        if chunk is None:
            return
        chunk.run.attend_until_commit()
        # Every join here is by key. For thousands of keys the planner would rather read the whole table, wrongly.
        connection.cursor().execute("SET LOCAL enable_hashjoin = off; SET LOCAL enable_mergejoin = off")
        # A dry run is the real thing, rolled back, so it shows exactly what a real one would do.
        with transaction.atomic():
            result = _bill_what_can_be(chunk.account_ids, chunk.run)
            transaction.set_rollback(chunk.run.dry)
        _record(chunk, result)
    note_progress(chunk.run_id)


def note_progress(run_id: int) -> None:
    """Outside the chunk's transaction, so that of two last chunks at least one sees the other done."""
    run = BillingRun.objects.unfinished().filter(pk=run_id)
    run.touch()
    run.exclude(chunks__done=False).finish()


def finish_run(run: BillingRun) -> None:
    """Bill the chunks that no worker has taken, then wait for the rest."""
    for wait in (False, True):
        for chunk_id in run.chunks.filter(done=False).order_by("-pk").values_list("pk", flat=True):
            bill_chunk(chunk_id, wait=wait)
    note_progress(run.pk)
    run.refresh_from_db()


def _bill_what_can_be(account_ids: Sequence[int], run: BillingRun) -> Billed:
    """If the chunk cannot be written as a whole, halve it until the account at fault stands alone."""
    try:
        return bill_accounts(account_ids, on=run.date, run=run)
    except Exception as error:
        if is_disconnection(error) or is_deadlock(error):
            raise  # No account is at fault, and the chunk is tried again.
        if len(account_ids) == 1:
            held = {account_ids[0]: error if isinstance(error, Refusal) else unexpected(account_ids[0], error)}
            record_holds(account_ids, held, run.date)
            return Billed(held=held)
    half = len(account_ids) // 2
    result = _bill_what_can_be(account_ids[:half], run)
    result.add(_bill_what_can_be(account_ids[half:], run))
    return result


def _record(chunk: Chunk, result: Billed) -> None:
    amounts: dict[str, Decimal] = defaultdict(Decimal)
    for draft in result.bills:
        for section in draft.sections:
            for code, amount in section.priced.by_code.items():
                amounts[code] += amount
    ChargeTotal.objects.bulk_create(
        ChargeTotal(chunk=chunk, code=code, amount=total) for code, total in amounts.items()
    )
    RunHold.objects.bulk_create(
        RunHold(run=chunk.run, account_id=pk, reason=str(refusal), waiting=isinstance(refusal, Waiting))
        for pk, refusal in result.held.items()
    )
    chunk.done, chunk.worker, chunk.billed_at = True, worker_name(), timezone.now()
    chunk.bills = len(result.bills)
    chunk.accounts_billed = len({draft.account.id for draft in result.bills})
    chunk.kwh = sum((draft.kwh for draft in result.bills), Decimal(0))
    chunk.save(update_fields=["done", "worker", "billed_at", "bills", "accounts_billed", "kwh"])
