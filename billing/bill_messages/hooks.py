from collections import defaultdict

from django.db.models import Q

from billing.bill_messages.models import BillMessage
from billing.bills.drafts import Drafts, before_issue
from tariffs.common.lookups import id_array
from tariffs.rating.book import Book


@before_issue()
def add_messages(book: Book, drafts: Drafts) -> None:
    """The account's own messages come first, then its schedules', then everyone's."""
    current = BillMessage.objects.on(drafts.bill_date)
    relevant = current.filter(Q(account=None) | Q(account__in=id_array(drafts.account_ids)))
    by_account = defaultdict(list)
    for message in relevant.select_related("schedule").order_by("schedule__code", "start", "pk"):
        by_account[message.account_id].append(message)
    for draft in drafts if by_account else ():
        schedules = {code for section in draft.sections for code in (section.case.schedule, section.rated.schedule)}
        for message in (*by_account[draft.account.id], *by_account[None]):
            applies = message.schedule is None or message.schedule.code in schedules
            if applies and message.text not in draft.messages:
                draft.messages.append(message.text)
