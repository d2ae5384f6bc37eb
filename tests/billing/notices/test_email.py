from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Event

import pytest
import time_machine
from django.db import connection, transaction
from django.utils import timezone

from billing.notices import emailing
from billing.notices.emailing import send_batch
from billing.notices.models import Notice
from billing.notices.operations import withdraw
from billing.notices.sources import failing_address, no_mail_server, outbox_tiles
from billing.notices.tasks import deliver_notices
from tariffs.common.money import dollars
from tariffs.queries import today
from tariffs.rules.operations import change_rule
from tests.billing.notices.scene import DAY, LETTER, URGENT, fresh, member, page_texts, tell
from tests.builders import bill

pytestmark = pytest.mark.usefixtures("thumb")


def try_again(notice):
    with time_machine.travel(fresh(notice).try_at, tick=False):
        send_batch()
        return fresh(notice).try_at - timezone.now()


def test_a_bill_is_emailed_once_with_its_pdf(smtp):
    issued = bill(member("a@example.org"), DAY, 1000)
    send_batch()
    send_batch()
    [message], notice = smtp.messages, Notice.objects.get()
    [pdf] = message.iter_attachments()
    assert smtp.recipients == ["a@example.org"]
    assert message["From"].addresses[0].display_name.startswith("Thumb Electric")
    assert pdf.get_filename() == "bill-2016-12-15.pdf"
    assert dollars(issued.amount_due) in page_texts(pdf.get_content())[0]
    assert dollars(issued.amount_due) in notice.text
    assert message.get_body(["plain"]).get_content().splitlines() == notice.text.splitlines()
    assert (notice.subject, notice.status, notice.sent_on) == (message["Subject"], "Emailed", today())


def test_mail_waits_while_the_server_is_down_and_goes_when_it_is_back(smtp):
    notices = [tell(member(f"{name}@example.org")) for name in "ab"]
    smtp.stop()
    send_batch()
    assert [(fresh(each).by_email, fresh(each).attempts) for each in notices] == [("waiting", 1)] * 2
    assert "could not be reached" in fresh(notices[0]).error
    assert [tile.value for tile in outbox_tiles(DAY)] == ["0", "2"]
    smtp.start()
    send_batch()
    assert not smtp.messages
    try_again(notices[1])
    assert sorted(smtp.recipients) == ["a@example.org", "b@example.org"]
    assert {(each.status, each.error) for each in Notice.objects.all()} == {("Emailed", "")}


def test_delays_grow_and_then_it_is_printed(smtp):
    notice = tell(member("a@example.org"))
    smtp.stop()
    assert [try_again(notice) // timedelta(minutes=1) for _ in range(4)] == [5, 20, 60, 180]
    try_again(notice)
    assert (fresh(notice).status, fresh(notice).sent_on) == ("Email failed; waiting to be printed", None)


def test_the_delays_are_a_rule(smtp):
    change_rule(key="notices.retry_minutes", value="10", start=DAY, source="Sample")
    notice = tell(member("a@example.org"))
    smtp.stop()
    assert try_again(notice) // timedelta(minutes=1) == 10
    try_again(notice)
    assert fresh(notice).status == "Email failed; waiting to be printed"


def test_with_only_nightly_tries_the_second_failure_is_the_last(smtp):
    notice = tell(member("a@example.org"))
    smtp.stop()
    send_batch()
    with time_machine.travel(timezone.now() + timedelta(days=1)):
        send_batch()
    assert fresh(notice).on_paper == "waiting"


def test_one_bad_address_does_not_stop_the_rest(smtp):
    smtp.refusals = {"gone@example.org": "550 No such user", "full@example.org": "452 Mailbox full"}
    addresses = ["gone@example.org", "full@example.org", "a@example.org, b@example.org", "good@example.org"]
    gone, full, malformed, _ = (tell(member(address)) for address in addresses)
    send_batch()
    assert smtp.recipients == ["good@example.org"]
    assert fresh(gone).status == fresh(malformed).status == "Email failed; waiting to be printed"
    assert "550 No such user" in fresh(gone).error
    assert fresh(full).status == "Waiting to be emailed"
    assert "gone@example.org" in next(failing_address(gone.account, DAY)).text


def test_a_dropped_connection_costs_one_notice_one_try(smtp):
    def hang_up(server):
        smtp.while_receiving = lambda server: None
        server.transport.close()
        return "421 Closing"

    smtp.while_receiving = hang_up
    first, _ = (tell(member(f"{name}@example.org")) for name in "ab")
    send_batch()
    assert smtp.recipients == ["b@example.org"]
    try_again(first)
    assert smtp.recipients == ["b@example.org", "a@example.org"]


def test_a_name_stays_text_in_headers_and_html(smtp, override):
    override("rate_change.txt", "Subject: For {{ account.member.name }}\nDear {{ name }},")
    tell(member("a@example.org", name="Zoë <i> =?utf-8?q?x?=\r\nBcc: b@example.org"))
    send_batch()
    [message] = smtp.messages
    assert (smtp.recipients, message["Bcc"]) == (["a@example.org"], None)
    assert message["Subject"] == "For Zoë <i> = ?utf-8?q?x?="
    assert "Zoë &lt;i&gt;" in message.get_body(["html"]).get_content()


def test_email_alone_does_not_count_for_a_notice_that_needs_paper(smtp):
    notice = tell(member("a@example.org"), URGENT)
    send_batch()
    assert (fresh(notice).status, fresh(notice).sent_on) == ("Emailed; waiting to be printed", None)


def test_what_was_previewed_or_withdrawn_is_not_sent(smtp):
    account = member("a@example.org")
    with transaction.atomic():
        tell(account, URGENT)
        transaction.set_rollback(True)
    tell(account)
    withdraw(LETTER, [account.pk], on=DAY, reason="Paid.")
    send_batch()
    assert not smtp.messages


def test_with_no_mail_server_it_is_saved_and_the_admin_says_so(settings, tmp_path):
    settings.EMAIL_BACKEND, settings.EMAIL_FILE_PATH = "django.core.mail.backends.filebased.EmailBackend", tmp_path
    notice = tell(member("a@example.org"))
    send_batch()
    assert "To: a@example.org" in next(tmp_path.iterdir()).read_text()
    assert (fresh(notice).status, fresh(notice).sent_on) == ("Email saved to a file", None)
    assert "No mail server is set" in next(no_mail_server(DAY)).text


def test_the_nightly_step_hands_out_batches(smtp, monkeypatch, django_capture_on_commit_callbacks):
    monkeypatch.setattr(emailing, "BATCH", 2)
    for address in ("a@example.org", "b@example.org", "c@example.org", ""):
        tell(member(address))
    with django_capture_on_commit_callbacks(execute=True):
        assert deliver_notices(DAY).startswith("3 handed out to email; 1 in print file")
        assert not smtp.messages
    assert len(smtp.messages) == 3
    assert deliver_notices(DAY) == "0 handed out to email; none to print."


@pytest.mark.django_db(transaction=True)
def test_a_second_worker_leaves_the_notice_that_the_first_is_sending(smtp, monkeypatch):
    for name in "abc":
        tell(member(f"{name}@example.org"))
    claimed, may_go_on, compose = Event(), Event(), emailing.email_of

    def pause_the_first(*arguments):
        if not claimed.is_set():
            claimed.set()
            assert may_go_on.wait(60)
        return compose(*arguments)

    def work():
        try:
            send_batch()
        finally:
            connection.close()

    monkeypatch.setattr(emailing, "email_of", pause_the_first)
    with ThreadPoolExecutor() as pool:
        first = pool.submit(work)
        assert claimed.wait(60)
        send_batch()
        may_go_on.set()
        first.result()
    assert smtp.recipients == ["b@example.org", "c@example.org", "a@example.org"]
