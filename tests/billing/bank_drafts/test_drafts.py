from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction
from django.urls import reverse

from billing.bank_drafts.models import BankDraft, BankReply, DraftedPeriod, DraftFile
from billing.bank_drafts.numbers import BankAccount
from billing.bank_drafts.operations import enroll
from billing.bank_drafts.vault import Vault
from billing.bills.cancel import cancel_from
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post_all
from billing.ledger.verify import disagreements
from members.imports.models import ImportBatch
from members.imports.operations import carry_out
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.billing.bank_drafts.support import NUMBER, ROUTING, bank, drafted_home, night, reply_file
from tests.billing.payments.support import home, owes, pay
from tests.builders import assert_books_agree, bill, day, open_account
from tests.support.staff import confirm, signed_in

pytestmark = pytest.mark.usefixtures("thumb")


def entries():
    """The latest file's transaction codes and cents, and its effective dates."""
    lines = Vault().unseal(DraftFile.objects.latest("pk").sealed).decode().splitlines()
    debits = [(line[1:3], int(line[29:39])) for line in lines if line[0] == "6"]
    return debits, [line[69:75] for line in lines if line[0] == "5"]


def rebill(account, on):
    cancel_from(bill=account.bills.latest("pk"), on=day(on), reason="Sample", by=None)
    return bill(account, on)


def test_a_bill_is_drafted_once_for_what_is_still_owed_and_is_never_late():
    bank()
    whole, part, paid, skipped = (drafted_home() for _ in range(4))
    assert whole.bills.get().messages == [
        "Do not send a payment. $210.09 will be drafted from your checking account ending in 9876 on Jan 5, 2017."
    ]
    pay(part, "200", "2016-12-20")
    pay(paid, "300", "2016-12-20")
    confirm(signed_in(Role.CSR), reverse("admin:skip_draft", args=[skipped.pk]), reason="Asked by phone")
    assert night("2017-01-02")[0] == "No draft is coming due."
    assert night("2017-01-03")[0] == "drafts-2017-01-03-A.ach: $220.18. Drafts: 2. Prenotes: 0."
    assert entries() == ([("27", 21009), ("27", 1009)], ["170105"])
    assert night("2017-01-03")[:2] == ["No draft is coming due.", "No draft fell due."]

    assert night("2017-01-09")[1:] == ["Drafts posted: 2, for $220.18.", "Late charges made: 1, for $4.04. Exempt: 0."]
    assert (owes(whole), owes(part), whole.payments.get().date) == ("0.00", "0.00", day("2017-01-05"))
    assert_books_agree()


def test_a_rebill_is_drafted_only_if_the_first_bill_was_not_and_a_missed_night_catches_up():
    bank()
    before, after = drafted_home(), drafted_home()
    assert "will be drafted" in rebill(before, "2016-12-19").messages[0]
    night("2017-01-03")
    assert "will not be drafted" in rebill(after, "2017-01-04").messages[0]
    night("2017-01-13")
    assert entries() == ([("27", 21009)], ["170116"])
    night("2017-02-01")
    assert [each.payments.get().date for each in (before, after)] == [day("2017-01-09"), day("2017-01-05")]
    assert owes(before) == "0.00"
    period = DraftedPeriod.objects.values("draft_id", "service_id", "start", "opening").first()
    with pytest.raises(IntegrityError), transaction.atomic():
        DraftedPeriod.objects.create(**period)
    assert_books_agree()


def test_a_prenote_goes_first_and_the_draft_waits_for_it():
    bank(prenotes=True)
    account = drafted_home()
    night("2017-01-03")
    assert entries() == ([("28", 0)], ["170104"])
    assert night("2017-01-05")[0] == "No draft is coming due."
    night("2017-01-06")
    assert (entries(), owes(account)) == (([("27", 21009)], ["170109"]), "0.00")


def test_returns_and_changes(tmp_path):
    bank()
    short, closed, *_ = accounts = [drafted_home() for _ in range(4)]
    night("2017-01-03")
    traces = [account.bank_drafts.get().trace for account in accounts]
    replies = [(code, trace, 21009, "") for code, trace in zip(("R01", "R02", "R17"), traces, strict=False)]
    replies += [("C01", traces[3], 0, "44445555"), ("R01", traces[3], 1, ""), ("R03", "9" * 15, 500, "")]
    replies += [("R24", traces[3], 21009, "")]  # The second copy of a draft that was paid.
    (path := tmp_path / "returns.ach").write_text(reply_file(*replies))
    for _ in range(2):
        call_command("import_bank_returns", str(path))
    night("2017-01-06")

    assert [owes(account) for account in accounts] == ["249.13", "249.13", "214.13", "0.00"]
    in_force = [account.draft_authorizations.filter(end=None).first() for account in accounts]
    assert [bool(each) for each in in_force] == [True, False, True, True]
    assert Vault().bank_of(in_force[3]).number == "44445555"
    assert "stopped drafting" in closed.notices.get(kind="returned_payment").text
    assert "stopped drafting" not in short.notices.get(kind="returned_payment").text
    assert (BankReply.objects.count(), BankReply.objects.filter(draft=None).count()) == (7, 2)
    assert "match no draft, and change nothing: 2" in ImportBatch.objects.earliest("pk").notes[0]
    assert_books_agree()


def test_bank_numbers_are_nowhere_in_the_clear_but_the_download(settings, tmp_path, time_machine):
    time_machine.move_to("2016-12-20 15:00Z")
    settings.METERBOOK_HOME, settings.MEDIA_ROOT = tmp_path, tmp_path / "media"
    account, boss = home(), signed_in(Role.SUPERVISOR)
    ours = {
        "bank_name": "B",
        "company_name": "C",
        "company_id": "1000000000",
        "description": "D",
        "routing": "011111111",
    }
    assert boss.post(reverse("admin:bank_settings"), ours | {"lead_days": 2, "prenote_days": 3}).status_code == 302

    url = reverse("admin:start_drafts", args=[account.pk])
    typed = {"holder": "Sample", "routing": ROUTING, "number": NUMBER, "again": NUMBER, "kind": "savings"}
    pages = [boss.post(url, typed), boss.post(url, typed | {"authorized": "on", "current_bill": "on"}, follow=True)]
    assert "savings account ending in 9876" in pages[1].text.lower()
    night("2017-01-03")
    file, draft = DraftFile.objects.get(), BankDraft.objects.get()
    assert "must go to the bank" in boss.get("/admin/").text
    assert NUMBER in boss.post(reverse("admin:download_draft_file", args=[file.pk])).text
    assert "must go to the bank" not in boss.get("/admin/").text

    upload = SimpleUploadedFile("r.ach", reply_file(("C01", draft.trace, 0, "6660012340000")).encode())
    boss.post(reverse("admin:import_upload", args=["bank-returns"]), {"file": upload})
    batch = carry_out(batch_id=ImportBatch.objects.get().pk)
    assert (batch.state, batch.added) == ("previewed", 1)
    boss.post(reverse("admin:import_decide", args=[batch.pk]), {"confirm": ""})
    carry_out(batch_id=batch.pk)
    confirm(boss, reverse("admin:end_drafts", args=[account.pk]), reason="Asked by phone")
    assert "will still be taken" in account.notices.get(kind="drafts_ended").text
    pages += [boss.get(each.get_absolute_url()) for each in (account, file, batch)]
    assert "is now the savings account ending in 0000" in pages[2].text

    seen = [page.content for page in pages] + [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()]
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f'SELECT whole::text FROM "{table}" AS whole')
            seen.append(repr(cursor.fetchall()).encode())
    for secret in (NUMBER, ROUTING, "6660012340000"):
        assert not [text for text in seen if secret.encode() in text or secret.encode().hex().encode() in text]


def test_a_lost_key_is_reported_and_never_replaced(settings, tmp_path):
    settings.METERBOOK_HOME = tmp_path
    bank()
    drafted_home()
    assert (tmp_path / "bank_key").stat().st_mode & 0o777 == 0o600
    (tmp_path / "bank_key").unlink()
    with pytest.raises(Refusal, match="Restore"):
        night("2017-01-03")
    assert BankDraft.objects.get().state == "scheduled"
    assert "cannot be read" in disagreements()[0]
    assert not (tmp_path / "bank_key").exists()


def test_a_draft_takes_the_fees_and_suppliers_charges_on_its_bill_but_not_later_ones():
    bank()
    account = open_account("A")
    enroll(account=account, bank=BankAccount(ROUTING, NUMBER), holder="Sample", on=day("2016-12-01"), by=None)
    fee = Entry(account.pk, day("2016-12-02"), Kind.FEE, "Sample", GL.RECEIVABLE, GL.SERVICE_FEES, Decimal(50))
    post_all([fee, fee._replace(kind=Kind.SUPPLIER, amount=Decimal(30))])
    bill(account, "2016-12-15", 1596)
    post_all([fee._replace(date=day("2016-12-20"))])
    night("2017-01-03")
    assert entries()[0] == [("27", 29009)]
