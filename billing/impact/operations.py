from collections.abc import Iterator
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from billing.impact.compare import account_impacts
from billing.impact.models import AccountImpact, ImpactChunk, ImpactPreview
from billing.impact.queries import is_current, is_finished, preview_of, state_of, totals
from billing.impact.reach import services_reached
from tariffs.common.errors import Refusal
from tariffs.editing.approval import checked_book
from tariffs.editing.drafts import locked_draft
from tariffs.queries import current_book
from tariffs.revisions.models import Revision

CHUNK_SIZE = 250


@transaction.atomic
def plan_preview(*, draft: Revision, by: User, on: date) -> ImpactPreview:
    """A new preview in place of the last, unless that one is current and unfinished, and so only needs to go on."""
    draft = locked_draft(draft)
    checked_book(draft)
    if last := preview_of(draft):
        if is_current(last, on) and not is_finished(last):
            _touch(last)
            return last
        last.delete()
    preview = ImpactPreview.objects.create(revision=draft, fingerprint=state_of(draft, on), date=on, started_by=by)
    # Accounts on one cycle share their dates, and so the engine's plans.
    reached = services_reached(current_book(), draft, on).order_by("cycle", "account")
    ids = list(dict.fromkeys(reached.values_list("account", flat=True)))
    batches = (ids[first : first + CHUNK_SIZE] for first in range(0, len(ids), CHUNK_SIZE))
    ImpactChunk.objects.bulk_create(ImpactChunk(preview=preview, account_ids=ids, size=len(ids)) for ids in batches)
    return preview


def rerate_chunk(chunk_id: int) -> None:
    """Does nothing if the chunk is done, or its draft has been edited or discarded."""
    waiting = ImpactChunk.objects.filter(pk=chunk_id, done=False)
    chunk = waiting.select_related("preview__revision").first()
    if chunk is None or not is_current(chunk.preview, chunk.preview.date):
        return
    preview = chunk.preview
    impacts = list(account_impacts(current_book(), preview.revision, chunk.account_ids, preview.date))
    for impact in impacts:
        impact.preview = preview
    with transaction.atomic():
        # Editing, discarding and starting again all take this lock. It is held only to write, so they need not wait.
        draft = Revision.objects.select_for_update().filter(pk=preview.revision_id).first()
        if draft and state_of(draft, preview.date) == preview.fingerprint and waiting.update(done=True):
            AccountImpact.objects.bulk_create(impacts)
            _touch(preview)


def _touch(preview: ImpactPreview) -> None:
    ImpactPreview.objects.filter(pk=preview.pk).update(active_at=timezone.now())


def require_preview(draft: Revision, on: date) -> Iterator[str]:
    """Refuse a draft whose effect on members has not been seen, and tell the approver what it is."""
    if not services_reached(current_book(), draft, on).exists():
        return
    preview = preview_of(draft)
    if preview is None:
        raise Refusal("Preview the draft's impact on members before approving it. That is on the draft's page.")
    if not is_current(preview, on):
        raise Refusal("The impact preview is out of date. Run it again from the draft's page, then approve.")
    if not is_finished(preview):
        raise Refusal("The impact preview has not finished. Approve the draft once it has.")
    yield str(totals(preview))
