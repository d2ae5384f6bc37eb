from io import BytesIO

import pdfplumber
import time_machine
from django.urls import reverse

from billing.ledger.queries import balance
from billing.pscr.admin import reconciliations_due, statements_due
from tariffs.common.roles import Role
from tests.billing.pscr.support import december_home
from tests.builders import assert_books_agree, day
from tests.support.staff import confirm, review, signed_in


def url(name, *arguments):
    return reverse(f"admin:pscr_{name}", args=arguments or (2016, 12))


def download(client, address):
    return client.get(address).text.splitlines()


def flags(source, on):
    return [(flag.text, flag.tone) for flag in source(day(on))]


@time_machine.travel("2017-02-01 17:00")
def test_a_month_is_costed_and_filed_and_the_year_refunded(thumb, django_capture_on_commit_callbacks):
    home, client = december_home(1000, name="=Sample"), signed_in(Role.SUPERVISOR)
    owed = balance(home.pk)
    assert flags(statements_due, "2017-01-24") == flags(reconciliations_due, "2017-04-09") == []
    assert flags(statements_due, "2017-02-14") == [
        ("The PSCR statement for December 2016 is due by Feb 14, 2017.", "warn")
    ]
    assert flags(statements_due, "2017-02-15")[0][1] == flags(reconciliations_due, "2017-05-01")[0][1] == "bad"
    assert client.get(url("month", 2016, 13)).status_code == client.get(url("cost", 0, 1)).status_code == 404

    assert confirm(client, url("cost"), cost="51.50", kwh="1,000")["Over-recovered"] == "$5.67"
    assert confirm(client, url("adopt"))["Factor for January 2017"] == "-$0.00558 a kWh"
    confirm(client, url("filed"), reference="U-00000")
    assert flags(statements_due, "2017-02-15") == []
    assert "Filed Feb 1, 2017" in client.get(url("month")).text
    assert download(client, url("month_csv"))[1:] == [
        "A,2016-12,-0.00558,0.06275,1000.000,-5.58,62.75,57.17,,",
        "Total,,,,1000.000,-5.58,62.75,57.17,51.50,5.67",
    ]
    assert download(client, url("year_csv", 2016))[-1].endswith(",57.17,51.50,5.67,")
    with pdfplumber.open(BytesIO(client.get(url("month_pdf")).content)) as pdf:
        assert {"Over-recovered $5.67", "Total 1,000 -$5.58 $62.75"} <= set(pdf.pages[0].extract_text().splitlines())

    with django_capture_on_commit_callbacks(execute=True):
        review(client, url("reconcile", 2016), authority="Sample order")
    assert balance(home.pk) == owed
    with django_capture_on_commit_callbacks(execute=True):
        effects = confirm(client, url("reconcile", 2016), authority="Sample order")
    assert effects["Refunded to"] == "1 account, on 1,000 kWh"
    assert str(owed - balance(home.pk)) == "5.67"
    assert download(client, url("shares_csv", 2016))[1] == f"{home.number},'=Sample,1000.000,-5.67,2017-02-01"
    assert "Sample order" in client.get(url("year", 2016)).text
    assert "Refund of $5.67 for 2016" in client.get(reverse("admin:account_timeline", args=[home.pk])).text
    assert_books_agree()
