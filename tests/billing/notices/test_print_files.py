from datetime import timedelta

import pytest
from django.urls import reverse

from billing.notices import printing
from billing.notices.models import PrintFile
from billing.notices.operations import withdraw
from billing.notices.tasks import deliver_notices
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tariffs.queries import today
from tariffs.rules.operations import change_rule
from tests.billing.notices.scene import DAY, LETTER, URGENT, fresh, member, page_texts, tell
from tests.billing.notices.support import sent_dates
from tests.builders import bill, confirm
from tests.support.staff import signed_in

pytestmark = pytest.mark.usefixtures("thumb")


def drawn():
    print_file = printing.make_print_file(on=DAY)
    for part in print_file.parts.all():
        printing.draw_part(part.pk)
    return print_file


def test_bills_and_letters_are_in_zip_order_in_parts(monkeypatch):
    monkeypatch.setattr(printing, "PIECES_IN_A_PART", 2)
    bill(member(zip="48723"), DAY, 1000)
    for code in ("49001", "04401", "48723-0001", "48413"):
        tell(member(zip=code))
    tell(member("a@example.org"))
    parts = [page_texts(part.pdf) for part in drawn().parts.all()]
    zips = [[page.split("Ubly, MI ")[1].split()[0] for page in pages] for pages in parts]
    assert zips == [["04401", "48413"], ["48723", "48723-0001"], ["49001"]]
    assert printing.make_print_file(on=DAY) is None


def test_a_notice_goes_out_on_the_day_that_it_is_mailed():
    account, later = member(), DAY + timedelta(days=3)
    tell(account, URGENT)
    print_file = printing.make_print_file(on=DAY)
    with pytest.raises(Refusal, match="not all drawn"):
        printing.mark_mailed(print_file=print_file, on=DAY, by=None)
    printing.draw_part(print_file.parts.get().pk)
    with pytest.raises(Refusal, match="mailed before"):
        printing.mark_mailed(print_file=print_file, on=DAY - timedelta(days=1), by=None)
    assert sent_dates(URGENT, [account.pk]) == {}
    printing.mark_mailed(print_file=print_file, on=later, by=None)
    assert withdraw(URGENT, [account.pk], on=later, reason="Paid.") == 0
    assert sent_dates(URGENT, [account.pk]) == {str(account.pk): later}
    with pytest.raises(Refusal, match="already"):
        printing.mark_mailed(print_file=print_file, on=later, by=None)


def test_a_withdrawn_piece_is_left_out_or_listed_to_be_pulled():
    early, kept, late = (tell(member()) for _ in range(3))
    print_file = printing.make_print_file(on=DAY)
    withdraw(LETTER, [early.key], on=DAY, reason="Paid.")
    printing.draw_part(print_file.parts.get().pk)
    withdraw(LETTER, [late.key], on=DAY, reason="Paid.")
    [(notice, part, first, last)] = printing.to_pull(print_file)
    assert (notice, first, last, part.pages) == (late, 2, 2, 2)
    assert late.account_number in page_texts(part.pdf)[1]
    printing.mark_mailed(print_file=print_file, on=DAY, by=None)
    assert sent_dates(LETTER, [early.key, kept.key, late.key]) == {kept.key: DAY}


def test_a_part_that_failed_is_drawn_the_next_night(monkeypatch, django_capture_on_commit_callbacks):
    def refuse(*arguments):
        raise Refusal("wording.txt, line 3 is wrong.")

    tell(member())
    with monkeypatch.context() as broken:
        broken.setattr(printing, "pieces", refuse)
        part = drawn().parts.get()
    assert (part.pages, part.error) == (None, "wording.txt, line 3 is wrong.")
    with django_capture_on_commit_callbacks(execute=True):
        deliver_notices(DAY)
    assert (fresh(part).pages, fresh(part).error) == (1, "")


def test_only_long_mailed_pdfs_are_discarded():
    tell(member())
    mailed = drawn()
    printing.mark_mailed(print_file=mailed, on=DAY, by=None)
    tell(member())
    unmailed = drawn()
    printing.discard_old_pdfs(DAY + timedelta(days=60))
    assert mailed.parts.get().pdf
    change_rule(key="notices.print_file_days", value=90, start=DAY + timedelta(days=61), source="Sample")
    printing.discard_old_pdfs(DAY + timedelta(days=90))
    assert mailed.parts.get().pdf
    printing.discard_old_pdfs(DAY + timedelta(days=91))
    assert (mailed.parts.get().pdf, bool(unmailed.parts.get().pdf)) == (None, True)


def test_a_csr_sends_a_copy_and_a_clerk_mails_it(django_capture_on_commit_callbacks):
    account, csr, clerk = member(), signed_in(Role.CSR), signed_in(Role.BILLING_CLERK)
    issued = bill(account, DAY, 1000)
    url, original = reverse("admin:send_bill_copy", args=[account.pk]), account.notices.get()
    assert "no email address" in csr.post(url, {"bill": original.pk, "delivery": "email"}).text
    confirm(csr, url, {"bill": original.pk, "delivery": "paper"})
    with django_capture_on_commit_callbacks(execute=True):
        clerk.post(reverse("admin:make_print_file"))
    print_file = PrintFile.objects.get()
    download = reverse("admin:print_part_pdf", args=[print_file.parts.get().pk])
    assert download in clerk.get(print_file.get_absolute_url()).text
    assert len(page_texts(clerk.get(download).content)) == 2
    assert csr.get(download).status_code == 403
    confirm(clerk, reverse("admin:mail_print_file", args=[print_file.pk]), {"date": today()})
    assert f"{issued} (copy): mailed" in csr.get(account.get_absolute_url()).text
    outbox = reverse("admin:billing_notice_changelist")
    found = [csr.get(outbox, {"kind": "bill", "state": state}).context["cl"] for state in ("mailed", "to_print")]
    assert [listing.result_count for listing in found] == [2, 0]
    assert ">Mailed</td>" in csr.get(outbox).text
