import pytest
from django.db import DatabaseError, transaction

from billing.bills.cancel import cancel_from
from billing.notices.kinds import BILL
from billing.notices.letters import notice_pdf
from billing.notices.markup import blocks
from billing.notices.models import Notice
from billing.notices.operations import Addressee, Letter, queue, queue_all, send_copy, withdraw
from billing.notices.sources import broken_templates
from members.accounts.models import Account, Premises
from tariffs.common.errors import Refusal
from tests.billing.notices.scene import CONTEXT, DAY, LETTER, URGENT, fresh, member, page_texts, tell
from tests.billing.notices.support import sent_dates
from tests.builders import bill

pytestmark = pytest.mark.usefixtures("thumb")


@pytest.mark.parametrize(
    ("email", "delivery", "kind", "ways"),
    [
        ("a@example.org", "email", LETTER, ("waiting", "")),
        ("a@example.org", "email", URGENT, ("waiting", "waiting")),
        ("a@example.org", "paper", LETTER, ("", "waiting")),
        ("", "email", LETTER, ("", "waiting")),
    ],
)
def test_a_notice_goes_by_preference(email, delivery, kind, ways):
    notice = tell(member(email, delivery=delivery), kind)
    assert (notice.by_email, notice.on_paper) == ways


def test_a_key_is_queued_once_and_for_one_account():
    account = member()
    assert tell(account) == tell(account, context={"schedule": "GS"})
    assert "Schedule A" in Notice.objects.get().text
    with pytest.raises(ValueError, match="two accounts"):
        queue(LETTER, account=member(), key=account.pk, on=DAY, context=CONTEXT)


def test_many_are_queued_in_a_fixed_number_of_queries(django_assert_max_num_queries):
    accounts = [member() for _ in range(12)]
    with django_assert_max_num_queries(8):
        notices = queue_all(LETTER, [Letter(account, account.pk, CONTEXT) for account in accounts], on=DAY)
    assert [notice.account_number for notice in notices] == [account.number for account in accounts]


def test_the_text_and_address_are_kept():
    account = member()
    notice = tell(account)
    Account.objects.filter(pk=account.pk).update(address="9 Other St")
    assert account.address in page_texts(notice_pdf(fresh(notice)))[0]
    with pytest.raises(DatabaseError), transaction.atomic():
        Notice.objects.update(body="Something else")


def test_users_text_cannot_become_layout():
    remark = "<b>Pay >> $1 & {{ amount }}</b>"
    notice = tell(member(), context={"explanation": remark})
    assert ("paragraph", remark, (), False) in blocks(notice.body)
    assert ("row", "Service charge", ("$12.00", "$14.00"), False) in blocks(notice.body)


def test_a_long_table_carries_on_over_pages():
    prices = [(f"Charge {n}.", "was " * (n % 20), f"${n}.50") for n in range(70)]
    pages = page_texts(notice_pdf(tell(member(), context={"prices": prices})))
    assert f"Page 2 of {len(pages)}" in pages[1]
    assert all(f"Charge {n}." in "".join(pages) and f"${n}.50" in "".join(pages) for n in range(70))


def test_the_co_ops_template_is_used(override):
    override("rate_change.txt", "\ufeffSubject: News & views\r\nYou pay >> {{ amount|dollars }}\r\n")
    notice = tell(member())
    assert (notice.subject, notice.text, notice.template_fault) == ("News & views", "You pay   $14.00", "")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("rate_change.txt", "{% if %}", "if tag"),
        ("rate_change.txt", "You owe {{ amuont|dollars }}", "amuont"),
        ("rate_change.txt", " \n", "says nothing"),
        ("rate_change.txt", b"Caf\xe9", "utf-8"),
        ("_contact.txt", "{{ cooperative.fax }}", "cooperative.fax"),
    ],
)
def test_a_broken_template_falls_back_and_staff_are_told_until_it_is_mended(override, name, text, cause):
    override(name, text)
    assert "Farm and Home Service" in tell(member()).text
    [flag] = broken_templates(DAY)
    assert cause in flag.text
    override(name, "Mended.")
    assert "Mended." in tell(member()).text
    assert not list(broken_templates(DAY))


def test_a_receipt_that_is_handed_over_is_not_sent():
    account = member("a@example.org")
    assert tell(account, handed_over=True).status == "Handed over"
    assert sent_dates(LETTER, [account.pk]) == {str(account.pk): DAY}


def test_occupants_are_written_to_on_paper_and_so_is_their_copy():
    place = Premises(address="5 Rental Rd", city="Caro", state="MI", zip="48723")
    notice = tell(member("a@example.org"), to=Addressee("Occupant", place))
    for each in (notice, send_copy(notice=notice, delivery="paper", on=DAY, by=None)):
        assert (each.name, each.zip, each.status) == ("Occupant", "48723", "Waiting to be printed")


def test_withdrawing_stops_copies_too_and_holds():
    account = member("a@example.org")
    notice = tell(account, URGENT)
    copy = send_copy(notice=notice, delivery="paper", on=DAY, by=None)
    assert withdraw(URGENT, [account.pk], on=DAY, reason="It was paid.") == 2
    assert fresh(copy).status == tell(account, URGENT).status == "Withdrawn"
    with pytest.raises(Refusal, match="It was paid"):
        send_copy(notice=notice, delivery="paper", on=DAY, by=None)


def test_a_bill_is_queued_when_issued_and_withdrawn_when_cancelled():
    issued = bill(member(), DAY, 1000)
    notice = Notice.objects.get(kind=BILL.code, key=issued.pk)
    assert (notice.bill, notice.name, notice.status) == (issued, issued.name, "Waiting to be printed")
    cancel_from(bill=issued, on=DAY, reason="Misread", by=None)
    assert fresh(notice).status == "Withdrawn"
    with pytest.raises(Refusal, match="cancelled"):
        send_copy(notice=notice, delivery="paper", on=DAY, by=None)


def test_a_copy_of_a_bill_follows_a_member_who_has_moved():
    account = member()
    bill(account, DAY, 1000)
    Account.objects.filter(pk=account.pk).update(address="9 Other St")
    cover, first = page_texts(notice_pdf(send_copy(notice=account.notices.get(), delivery="paper", on=DAY, by=None)))
    assert "9 Other St" in cover
    assert account.address in first
