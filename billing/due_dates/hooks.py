from billing.bills.drafts import Drafts, before_issue
from billing.due_dates.models import PreferredDueDate
from billing.due_dates.operations import due_after
from billing.ledger.models import Kind
from billing.ledger.open_items import Standing, standings
from billing.plans.months import is_rebill, owed_before
from tariffs.common.lookups import id_array
from tariffs.rating.book import Book


@before_issue(order=10)
def set_preferred_due_dates(book: Book, drafts: Drafts) -> None:
    """The choice is lost if a bill issued under it is still unpaid when the next is made."""
    by_account = drafts.by_account
    choices = PreferredDueDate.objects.filter(account__in=id_array(by_account), ended_on=None)
    chosen = [(choice, by_account[choice.account_id]) for choice in choices]
    owing = standings(draft.account.id for _, draft in chosen if owed_before(draft) > 0 and not is_rebill(draft))
    lost = []
    for choice, draft in chosen:
        if any(
            item.kind == Kind.BILL and item.date >= choice.start and item.is_past_due(draft.bill_date)
            for item in owing.get(choice.account_id, Standing()).open
        ):
            lost.append(choice.pk)
            draft.messages.append(
                "Your last bill is unpaid, so your preferred due date has ended. Call us to arrange payment and"
                " have it back."
            )
        else:
            draft.due_date = due_after(book, draft.bill_date, choice.days)
    PreferredDueDate.objects.filter(pk__in=lost).update(ended_on=drafts.bill_date, lost=True)
