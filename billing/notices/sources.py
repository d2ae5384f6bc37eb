"""What the outbox adds to the home page and the account page."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.db.models import Count, Max, Min, Q, QuerySet, Sum
from django.urls import reverse

from billing.bills.models import Bill
from billing.notices.access import VIEW, VIEW_FILES
from billing.notices.emailing import has_mail_server
from billing.notices.kinds import BILL, title_of
from billing.notices.models import Email, Notice, Paper, PrintFile
from billing.notices.printing import undrawn
from members.accounts.models import Account, Delivery
from members.desk.probes import anywhere, has, home_probe
from members.desk.registry import Event, Flag, Tile, account_events, account_flags, home_flags, home_tiles
from tariffs.common.compiled import compiled, totals
from tariffs.common.days import written

NO_MAIL_SERVER = (
    "No mail server is set, so email is saved to files in Meterbook's mail folder and members do not receive it. "
    "Set EMAIL_URL to send it."
)
_LATELY = timedelta(days=7)


def _outbox(query: str) -> str:
    return f"{reverse('admin:billing_notice_changelist')}?{query}"


def _failed(today: date) -> QuerySet[Notice]:
    return Notice.objects.filter(by_email=Email.FAILED, date__gte=today - _LATELY)


def _retried(today: date) -> QuerySet[Notice]:
    return Notice.objects.filter(by_email=Email.WAITING, attempts__gt=0)


def _faulty(today: date) -> QuerySet[Notice]:
    return Notice.objects.exclude(template_fault="").filter(date__gte=today - _LATELY)


_any_failed, _any_retried = home_probe(_failed), home_probe(_retried)
_anyone_emailed = anywhere(Account, delivery=Delivery.EMAIL)
_waiting = compiled(lambda: totals(Notice.objects.filter(on_paper=Paper.WAITING), Count("*")))
_unmailed = compiled(lambda: totals(PrintFile.objects.filter(mailed_on=None), Sum("pieces", default=0), Min("date")))


@home_tiles(permission=VIEW_FILES, order=60)
def outbox_tiles(today: date) -> Iterator[Tile]:
    [(waiting,)], [(unmailed, oldest)] = _waiting(), _unmailed()
    detail = f"{unmailed:,} in print files, since {written(oldest)}" if oldest else "No print file is waiting"
    url, tone = reverse("admin:billing_printfile_changelist"), "warn" if oldest and oldest < today else ""
    yield Tile("To print and mail", f"{waiting + unmailed:,}", detail, url, tone)
    if _any_failed(today) or _any_retried(today):
        failed, retried = _failed(today).count(), _retried(today).count()
        detail = f"{failed:,} sent to print this week; {retried:,} to be tried again"
        yield Tile("Email that failed", f"{failed + retried:,}", detail, _outbox("state=trouble"), "warn")


@home_flags(permission=VIEW_FILES)
def no_mail_server(today: date) -> Iterator[Flag]:
    if not has_mail_server() and _anyone_emailed(today):
        yield Flag(NO_MAIL_SERVER)


@home_flags(permission=VIEW_FILES, when=home_probe(lambda today: undrawn()))
def undrawn_part(today: date) -> Iterator[Flag]:
    if part := undrawn().exclude(error="").first():
        yield Flag(f"{part} could not be drawn. {part.error}", "bad", part.print_file.get_absolute_url())


@home_flags(permission=VIEW_FILES, when=home_probe(_faulty))
def broken_templates(today: date) -> Iterator[Flag]:
    for kind, count, latest in _faulty(today).values_list("kind").annotate(Count("pk"), Max("pk")).order_by("kind"):
        mended = Notice.objects.filter(~Q(body=""), pk__gt=latest, kind=kind, copy_of=None)
        if not mended.exists():
            notice = Notice.objects.get(pk=latest)
            text = f"Your “{title_of(kind)}” template is broken, so {count:,} used the standard wording."
            yield Flag(f"{text} {notice.template_fault}", "bad", notice.get_absolute_url())


@account_flags(permission=VIEW, when=has("notices", by_email=Email.FAILED))
def failing_address(account: Account, today: date) -> Iterator[Flag]:
    if account.delivery == Delivery.EMAIL:
        tried = account.notices.filter(email=account.member.email, by_email__in=(Email.SENT, Email.FAILED))
        if (latest := tried.order_by("pk").last()) and latest.by_email == Email.FAILED:
            yield Flag(f"The last email to {latest.email} failed. Check the address.", url=latest.get_absolute_url())


@compiled
def _notices(account_id: int) -> QuerySet[Notice]:
    return Notice.objects.filter(account=account_id).select_related("by").defer("body").order_by("-pk")


@account_events(permission=VIEW, order=40)
def notice_events(account: Account, today: date) -> Iterator[Event]:
    for notice in _notices(account.pk):
        what = notice.title
        if notice.kind == BILL.code:
            what = f"{Bill(pk=notice.bill_id)}{' (copy)' * bool(notice.copy_of_id)}"
        when = f" {written(notice.sent_on)}" if notice.sent_on else ""
        text = f"{what}: {notice.status.lower()}{when}"
        yield Event(notice.date, "Notice", text, notice.get_absolute_url(), str(notice.by or ""))
