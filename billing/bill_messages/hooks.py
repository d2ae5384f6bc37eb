from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta

from django.db.models import Q

from billing.bill_messages.models import BillMessage
from billing.bills.drafts import Draft, before_issue
from tariffs.common.lookups import id_array
from tariffs.rating.book import Book


@before_issue()
def add_messages(book: Book, drafts: Sequence[Draft]) -> None:
    """The account's own messages come first, then its schedules', then everyone's."""
    dates = [draft.bill_date for draft in drafts]
    current = BillMessage.objects.during(min(dates), max(dates) + timedelta(days=1))
    relevant = current.filter(Q(account=None) | Q(account__in=id_array(draft.account.id for draft in drafts)))
    by_account = defaultdict(list)
    for message in relevant.select_related("schedule").order_by("schedule__code", "start", "pk"):
        by_account[message.account_id].append(message)
    for draft in drafts if by_account else ():
        schedules = {code for section in draft.sections for code in (section.case.schedule, section.rated.schedule)}
        for message in (*by_account[draft.account.id], *by_account[None]):
            applies = message.schedule is None or message.schedule.code in schedules
            if applies and message.holds_on(draft.bill_date) and message.text not in draft.messages:
                draft.messages.append(message.text)
