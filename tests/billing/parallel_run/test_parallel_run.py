"""On Thumb's schedule A, 1,000 kWh billed in December 2016 is $136.66, of which $2.16 is energy optimization."""

import csv
from decimal import Decimal
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db.models import F
from django.urls import reverse

from billing.bills.models import Bill
from billing.ledger.models import Posting
from billing.parallel_run.models import Comparison, OldBill
from billing.rerating.stalls import PATIENCE
from members.metering.models import Read, UsagePeriod
from tariffs.common.roles import Role
from tests.billing.rerating.history import converted_months
from tests.builders import bill, confirm, day, intervals, open_account, read, serve, service_of, set_figure
from tests.members.imports.support import counts, imported
from tests.support.staff import signed_in

HEADER = "account,start,end,bill_date,total,kwh"
DECEMBER = "2016-11-15,2016-12-15,"


def house(reading=1000, on="2016-12-15", **service):
    account = open_account("A", **service)
    read(account, on, reading)
    return account


def table(*rows):
    return "\n".join([HEADER, *(f"{account.number},{rest}" for account, rest in rows)])


def compared(account, *rows):
    assert not imported("old_bills", table(*((account, row) for row in rows))).bad
    found = list(Comparison.objects.filter(old__account=account).order_by("old__day"))
    return found if len(rows) > 1 else found[0]


@pytest.mark.parametrize(
    "dates", [DECEMBER, ",2016-12-15,", ",,2016-12-19", "2016-11-16,2016-12-14,2016-12-19", "2016-11-15,,2016-12-15"]
)
def test_a_bill_matches_however_its_period_is_given_and_nothing_is_written(thumb, dates):
    ours = compared(house(), f"{dates},136.66,1000")
    assert (ours.finding, ours.start, ours.end) == ("match", day("2016-11-15"), day("2016-12-15"))
    assert (Bill.objects.count(), Posting.objects.count(), UsagePeriod.objects.count()) == (0, 0, 0)


@pytest.mark.parametrize(
    ("row", "finding", "words"),
    [
        (f"{DECEMBER},148.98,1100", "kwh", "has 1,100 kWh, and ours 1,000"),
        ("2016-11-13,2016-12-17,,140.00,", "days", "has 34 days, and ours 30"),
        (f"{DECEMBER},135.70,1000", "line", "($0.96), so the old bill may lack it"),
        (f"{DECEMBER},134.41,1000", "line", "($2.16) with its tax, so the old bill may lack it"),
        (f"{DECEMBER},149.14,1000", "line", "($12.00) with its tax, so the old bill may have it twice"),
        (f"{DECEMBER},136.65,1000", "rounding", "rounding"),
        (f"{DECEMBER},170.00,1000", "unexplained", ""),
    ],
)
def test_a_difference_comes_with_its_likely_cause(thumb, row, finding, words):
    ours = compared(house(), row)
    assert (ours.finding, ours.total, ours.difference) == (finding, Decimal("136.66"), ours.total - ours.old.total)
    assert words in ours.cause


def test_a_missing_read_is_reported_and_never_estimated(thumb):
    ours = compared(converted_months(open_account("A"), 1000), f"{DECEMBER},136.66,")
    assert ours.finding == "not_rated"
    assert "no readings or intervals that cover Nov 15, 2016 to Dec 15, 2016" in ours.cause
    assert Read.objects.count() == 1


def test_a_period_before_conversion_is_rated_from_history_with_the_accounts_lights(thumb):
    account = converted_months(open_account("A", start="2016-12-15"), 1000)
    serve(account, "PL", start="2016-12-15", lights={"LED40": 1})
    old, last = compared(account, ",,2016-10-20,140.00,", ",,2016-12-19,147.55,1000")
    assert (last.finding, last.start) == ("match", day("2016-11-15"))
    assert (old.finding, "they start on 2016-11-08" in old.cause) == ("not_rated", True)


def test_ratchets_credit_and_intervals_give_what_billing_then_gives(thumb):
    set_figure("pscr", 0, "2017-01-01")
    plant, solar, timed = open_account("LGS"), open_account("A", riders=["NET"], received=0), open_account("A-TOD")
    for on, kw, delivered in (("2016-12-15", 200, 300), ("2017-01-16", 60, 1500)):
        read(plant, on, delivered * 20, kw=kw)
        read(solar, on, delivered, received=900)
    intervals(timed, "2016-11-15", "2017-01-16", lambda at: 1 + at.hour % 3)
    for account in (plant, solar, timed):
        ours = [each.total for each in compared(account, ",,2016-12-15,0,", ",,2017-01-16,0,")]
        assert ours == [bill(account, on).total for on in ("2016-12-15", "2017-01-16")]


def test_a_final_bill_runs_to_the_end_of_service(thumb):
    account = house(400, "2016-12-02")
    account.services.update(end="2016-12-02")
    assert compared(account, ",,2016-12-05,0,").total == bill(account, "2016-12-05").total


def test_repeated_rows_change_nothing_and_bad_ones_are_reported(thumb):
    first, second = house(), house()
    good = (first, f"{DECEMBER},136.66,")
    assert counts(imported("old_bills", table(good, (second, f"{DECEMBER},1.00,")))) == (2, 0, 0, 0)
    bad = [(first, f"{DECEMBER},9.99,"), (second, ",,,5.00,"), (second, "2016-12-15,2016-11-15,,5.00,")]
    batch = imported("old_bills", table(good, (second, f"{DECEMBER},136.66,"), *bad) + f"\n404,{DECEMBER},1,")
    assert counts(batch) == (0, 1, 1, 4)
    assert "row 2 is this account's bill" in batch.first_problems[0]
    assert batch.notes[-1].startswith("Matching to the cent: 2 of 2.")


def test_the_commands_list_the_largest_difference_first_and_see_corrections(transactional_db, thumb, tmp_path, capsys):
    exact, near, far = house(), house(), open_account("A")
    path = tmp_path / "old.csv"
    path.write_text(table((exact, f"{DECEMBER},136.66,"), (near, f"{DECEMBER},135.70,"), (far, f"{DECEMBER},200,")))
    call_command("import_old_bills", path)
    assert "Could not be rated: 1." in capsys.readouterr().err
    read(far, "2016-12-15", 1000)
    call_command("parallel_run", "--csv", stdout=(out := StringIO()))
    rows = [(row["account"], row["difference"]) for row in csv.DictReader(StringIO(out.getvalue()))]
    assert rows == [(far.number, "-63.34"), (near.number, "0.96"), (exact.number, "0.00")]
    call_command("parallel_run", "--month", "2016-12")
    assert capsys.readouterr().out.splitlines()[-1] == (
        "Matching to the cent: 1 of 3. Different: 2, by $64.30 in all (-$62.38 net). Could not be rated: 0."
    )


def test_a_clerk_uploads_compares_again_and_removes(thumb, django_capture_on_commit_callbacks):
    account, clerk, results = house(1100), signed_in(Role.BILLING_CLERK), reverse("admin:parallel_run")

    def post(url, **data):
        with django_capture_on_commit_callbacks(execute=True):
            return clerk.post(url, data).url

    file = SimpleUploadedFile("old.csv", table((account, f"{DECEMBER},136.66,1000")).encode())
    batch = post(reverse("admin:import_upload", args=["old_bills"]), file=file)
    assert "Matching to the cent: 0 of 1" in clerk.get(batch).text
    assert not OldBill.objects.exists()
    post(f"{batch}decide/", confirm="")
    assert "1,100 kWh × $0.12257" in clerk.get(results).text

    service_of(account).installations.get().meter.reads.filter(date="2016-12-15").update(reading=1000)
    assert "Every bill matches" in clerk.get(post(reverse("admin:parallel_run_again"))).text
    assert ",136.66,0.00,Match to the cent," in clerk.get(reverse("admin:parallel_run_csv")).text
    confirm(clerk, reverse("admin:parallel_run_remove") + "?month=2016-11")
    assert OldBill.objects.exists()
    confirm(clerk, reverse("admin:parallel_run_remove") + "?month=2016-12")
    assert not OldBill.objects.exists()


def test_a_comparison_whose_worker_died_says_so_and_resumes(thumb, django_capture_on_commit_callbacks):
    clerk, results = signed_in(Role.BILLING_CLERK), reverse("admin:parallel_run")
    done, _ = (OldBill.objects.create(account=house(), day="2016-12-15", total="136.66") for _ in range(2))
    Comparison.objects.create(old=done, finding="unexplained")
    assert "has stalled" not in clerk.get(results).text

    OldBill.objects.update(active_at=F("active_at") - 2 * PATIENCE)
    assert "has stalled with 1 of 2" in clerk.get(results).text
    with django_capture_on_commit_callbacks(execute=True):
        clerk.post(reverse("admin:parallel_run_again"), {"resume": ""})
        assert "has stalled" not in clerk.get(results).text
    assert list(Comparison.objects.order_by("pk").values_list("finding", flat=True)) == ["unexplained", "match"]
