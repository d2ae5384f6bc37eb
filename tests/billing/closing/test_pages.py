import csv
from io import StringIO

import pytest
import time_machine
from django.core.management import call_command
from django.urls import reverse

from billing.closing.models import MonthEnd
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post
from billing.reports import layout
from billing.reports.catalog import REPORTS
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.billing.payments.support import home
from tests.builders import bill, day, number, open_account
from tests.support.screens import Screen
from tests.support.staff import signed_in, staff_member


@pytest.fixture(autouse=True)
def in_february(thumb):
    with time_machine.travel("2017-02-10 12:00"):
        yield


def screen(client, url):
    return Screen(client, client.get(url), url)


def test_a_supervisor_closes_a_month_and_an_auditor_reads_its_reports(monkeypatch):
    home()
    odd = open_account(name="=SUM(A1) <b>")
    bill(odd, "2016-12-15", 1596)
    boss, auditor = signed_in(Role.SUPERVISOR), signed_in(Role.AUDITOR)
    assert "Close December" not in screen(auditor, reverse("admin:month_end")).text
    form, stale = (screen(boss, reverse("admin:month_end")).follow("Close December") for _ in range(2))
    assert "January 2017 is next to close" in form.press("Close the month").text
    assert "December 2016 is closed already" in stale.press("Close the month").text
    assert "January can be closed" in boss.get("/admin/").text

    for name in REPORTS:
        for month, state in (("2016-12", "closed Feb 10, 2017"), ("2017-02", "open: may still change")):
            text = screen(auditor, f"/admin/reports/{name}/?month={month}&page=x").text
            assert (state in text, "ties" in text, "off by" in text) == (True, True, False)
    assert "=SUM(A1) <b>" in screen(auditor, "/admin/reports/register/?month=2016-12").text
    monkeypatch.setattr(layout, "_ROWS_AT_A_TIME", 2)
    for name in ("register", "receivables"):
        pieces = list(auditor.get(f"/admin/reports/{name}.csv?month=2016-12").streaming_content)
        _, first, second = csv.reader(b"".join(pieces).decode().splitlines())
        assert (len(pieces), first[-1], second[1]) == (2, "210.09", "'=SUM(A1) <b>")
    for query in ("month=soon", "month=2016-11", "month=9999-12", "table=none"):
        assert auditor.get(f"/admin/reports/journal.csv?{query}").status_code == 409


def test_the_commands_close_a_month_and_write_a_report():
    account, out = home(), StringIO()
    with pytest.raises(Refusal, match="no user called"):
        call_command("close_month", month="2016-12", by="nobody")
    call_command("close_month", month="2016-12", by=staff_member(Role.SUPERVISOR).username, stdout=StringIO())
    assert str(MonthEnd.objects.get()) == "December 2016"
    call_command("report", "lieaf", month="2016-12", stdout=out, stderr=StringIO())
    assert out.getvalue() == "Class,Factor,Per,Meters billed,Amount\nResidential sales,0.96,month,1.000,0.96\n"

    post(Entry(account.pk, day("2016-12-20"), Kind.BILL, "Stray", GL.RECEIVABLE, GL.LOW_INCOME_FUND, number(1)))
    with pytest.raises(Refusal, match="does not tie"):
        call_command("report", "lieaf", stdout=out)
    assert "off by -$1.00" in screen(signed_in(Role.AUDITOR), "/admin/reports/lieaf/").text
