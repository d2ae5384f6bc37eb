from billing.notices.models import Email, Notice, Paper
from billing.notices.queries import notices_of


def went_out(on):
    """As if everything in the outbox had been emailed and mailed on that day, without drawing any of it."""
    Notice.objects.filter(by_email=Email.WAITING, on_paper=Paper.NONE).update(sent_on=on)
    Notice.objects.filter(by_email=Email.WAITING).update(by_email=Email.SENT)
    Notice.objects.filter(on_paper__in=(Paper.WAITING, Paper.FILED)).update(on_paper=Paper.MAILED, sent_on=on)


def sent_dates(kind, keys):
    return dict(notices_of(kind, keys).exclude(sent_on=None).values_list("key", "sent_on"))
