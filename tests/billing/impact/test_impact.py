from decimal import Decimal

import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from billing.bills.models import Bill
from billing.impact import operations
from billing.impact.histogram import histogram
from billing.impact.models import ImpactPreview
from billing.impact.queries import totals
from billing.rerating.stalls import PATIENCE
from tariffs.catalog.models import Clause, Rider, Schedule, TaxDistrict
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tariffs.editing.approval import approve_revision
from tariffs.editing.drafts import discard_draft, edit_draft, start_draft
from tariffs.editing.queries import fingerprint
from tariffs.queries import today
from tariffs.rating import sheets
from tariffs.revisions.queries import sheet_of
from tests.billing.impact.steps import draft, previewed
from tests.billing.rerating.history import at_noon, converted_months
from tests.builders import bill, open_account, serve, service_of, set_figure, user
from tests.support.browser import sign_in
from tests.support.staff import signed_in


@pytest.fixture(autouse=True)
def _december_2016():
    with at_noon("2016-12-20"):
        yield


def home(kwh=1000, schedule="A", **service):
    return converted_months(open_account(schedule, **service), kwh)


def a_cent_more(effective="2017-03-01"):
    return draft(Schedule.objects.get(code="A"), effective, rates={1: "0.13257"})


def changes(preview):
    return {row.account: str(row.change) for row in preview.accounts.all()}


def approve(revision):
    return approve_revision(draft=revision, by=user(Role.RATE_ANALYST), on=today())


def test_a_future_draft_shows_its_whole_effect_and_nothing_else(thumb):
    small, large, _ = home(1000), home(2000), home(1000, "GS")
    bill(small, "2016-12-15", 1000)
    preview = previewed(a_cent_more("2019-01-01"))  # by which time the realignment has changed twice
    assert changes(preview) == {small: "124.80", large: "249.60"}
    row = preview.accounts.get(account=small)
    assert (row.before, row.revenue_before, row.revenue_change) == (Decimal("1639.92"), Decimal("1539.84"), 120)
    assert (totals(preview).revenue_moves, totals(preview).up, totals(preview).problems) == (360, 2, 0)
    assert Bill.objects.count() == 1


def test_a_draft_that_changes_nothing_moves_no_bill(thumb):
    account = home()
    assert changes(previewed(draft(Schedule.objects.get(code="A")))) == {account: "0.00"}


def test_a_rider_reaches_only_those_who_take_it(thumb):
    heater, _ = home(riders=["CWH:1"]), home()
    assert changes(previewed(draft(Rider.objects.get(code="CWH"), rates={0: "7.00"}))) == {heater: "-12.48"}


def test_a_clause_reaches_the_schedules_that_pay_it_and_is_not_revenue(thumb):
    account, _ = home(), open_account("PL", lights={"LED40": 1})
    preview = previewed(draft(Clause.objects.get(code="LIEAF"), rates={0: "1.00"}))
    assert changes(preview) == {account: "0.48"}
    assert totals(preview).revenue_moves == 0


def test_a_districts_first_tax_reaches_the_premises_inside_it(thumb):
    inside, _ = home(), home()
    district = TaxDistrict.objects.create(code="SAMPLE", name="Sample Township")
    premises = service_of(inside).premises
    premises.tax_district = district
    premises.save()
    fee = {"kind": "fixed", "code": "franchise", "rate": "1.50", "category": "local_tax", "taxed": False}
    sheet = sheets.Revision(sheet="Sample ordinance", effective="2017-03-01", charges=[fee])
    assert changes(previewed(start_draft(tariff=district, sheet=sheet, by=user(Role.RATE_ANALYST)))) == {
        inside: "18.00"
    }


def test_a_schedule_reaches_second_meters_that_borrow_its_price(cherryland):
    set_figure("pscr", 0, "2016-12-01")
    house, shop = home(), home(schedule="C")
    for account in (house, shop):
        converted_months(serve(account, "CH"), 500)
    preview = previewed(draft(Schedule.objects.get(code="A"), rates={1: "0.1198"}))
    assert changes(preview) == {house: "187.20"}
    assert preview.accounts.get().schedules == "A, CH"


def test_a_choice_schedule_reaches_services_with_another_supplier(thumb):
    away, _ = (converted_months(open_account("LGS", residential=False), 100_000, kw=1200) for _ in range(2))
    service_of(away).supply_statuses.create(supply="choice", start="2016-11-15")
    preview = previewed(draft(Schedule.objects.get(code="LGS-C"), rates={1: "0.01050"}))
    assert changes(preview) == {away: "1272.00"}


def test_accounts_that_cannot_be_rerated_say_why(thumb):
    new, partly = open_account("LGS"), converted_months(open_account("LGS"), 20_000, kw=80)
    service_of(partly).usage.filter(end__lt="2016-03-01").update(kw=None)
    preview = previewed(draft(Schedule.objects.get(code="LGS"), rates={0: "11.00"}))
    problems = dict(preview.accounts.values_list("account", "problem"))
    assert "no bills or usage history" in problems[new.pk]
    assert problems[partly.pk].startswith("Left out: 3 of 12 periods. Demand prices need a demand reading")
    assert (totals(preview).accounts, totals(preview).revenue_moves) == (1, 9 * 80)


def test_a_draft_that_would_strand_a_service_names_it(thumb):
    home(riders=["CWH:1"])
    rider = draft(Rider.objects.get(code="CWH"), availability={"base_schedules": ["GS"]})
    assert previewed(rider).accounts.get().problem.startswith("Under the draft: Rider CWH goes with schedule GS")


def test_approval_needs_a_finished_preview_of_the_draft_as_it_stands(thumb):
    home()
    revision, analyst = a_cent_more(), user(Role.RATE_ANALYST)
    with pytest.raises(Refusal, match="Preview the draft's impact"):
        approve(revision)
    operations.plan_preview(draft=revision, by=analyst, on=today())
    with pytest.raises(Refusal, match="has not finished"):
        approve(revision)
    previewed(revision)
    sheet = sheet_of(revision)
    edit_draft(draft=revision, seen=fingerprint(sheet), by=analyst, charges=sheet.charges[:2])
    with pytest.raises(Refusal, match="out of date"):
        approve(revision)
    assert "out of date" in signed_in(Role.RATE_ANALYST).get(reverse("admin:revision", args=[revision.pk])).text
    previewed(revision)
    assert any("revenue would have changed by +$120.00" in note for note in approve(revision))


def test_a_preview_is_stale_once_another_sheet_is_in_force(thumb):
    home()
    later, sooner = a_cent_more(), draft(Schedule.objects.get(code="A"), "2016-12-20", rates={0: "13.00"})
    previewed(later)
    previewed(sooner)
    approve(sooner)
    with pytest.raises(Refusal, match="out of date"):
        approve(later)


def test_a_repeated_or_orphaned_chunk_does_nothing(thumb, monkeypatch):
    monkeypatch.setattr(operations, "CHUNK_SIZE", 1)
    home(), home()
    revision, analyst = a_cent_more(), user(Role.RATE_ANALYST)
    preview = operations.plan_preview(draft=revision, by=analyst, on=today())
    first, second = preview.chunks.all()
    operations.rerate_chunk(first.pk)
    operations.rerate_chunk(first.pk)
    assert preview.accounts.count() == 1
    assert "1 of 2 accounts" in signed_in(Role.AUDITOR).get(reverse("admin:revision", args=[revision.pk])).text
    discard_draft(draft=revision, by=analyst)
    operations.rerate_chunk(second.pk)
    assert not ImpactPreview.objects.exists()


def test_a_preview_whose_worker_died_says_so_and_resumes(thumb, monkeypatch, django_capture_on_commit_callbacks):
    monkeypatch.setattr(operations, "CHUNK_SIZE", 1)
    home(), home()
    revision, analyst = a_cent_more(), signed_in(Role.RATE_ANALYST)
    preview = operations.plan_preview(draft=revision, by=user(Role.RATE_ANALYST), on=today())
    operations.rerate_chunk(preview.chunks.earliest("pk").pk)
    page = reverse("admin:revision", args=[revision.pk])
    assert "has stalled" not in analyst.get(page).text

    ImpactPreview.objects.update(active_at=F("active_at") - 2 * PATIENCE)
    assert "has stalled at 1 of 2" in analyst.get(page).text
    with django_capture_on_commit_callbacks(execute=True):
        analyst.post(reverse("admin:start_impact", args=[revision.pk]))
        assert "has stalled" not in analyst.get(page).text
    assert preview.accounts.count() == 2


def test_a_chunks_queries_do_not_grow_with_its_accounts(thumb):
    revision, counts = a_cent_more(), []
    for accounts in (1, 4):
        for _ in range(accounts):
            home()
        chunk = operations.plan_preview(draft=revision, by=user(Role.RATE_ANALYST), on=today()).chunks.get()
        with CaptureQueriesContext(connection) as queries:
            operations.rerate_chunk(chunk.pk)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_download_keeps_a_name_from_running_as_a_formula(thumb):
    account = home(name="=Sample")
    text = (
        signed_in(Role.RATE_ANALYST).get(reverse("admin:impact_csv", args=[previewed(a_cent_more()).revision_id])).text
    )
    assert text.splitlines()[1].startswith(f"{account.number},'=Sample,A,366,1639.92,124.80,")


def test_a_histogram_sets_no_change_apart():
    bars = histogram([Decimal(value) for value in ("-1.5", "0", "0", "1", "1.01", "7")], str)
    counted = {bar.label: bar.value for bar in bars if bar.value}
    assert counted == {"-2 to -1": 1, "No change": 2, "0 to 1": 1, "1 to 2": 1, "6 to 7": 1}


@given(st.lists(st.decimals(-(10**7), 10**7, places=2), max_size=120))
def test_a_histogram_counts_every_account_once_in_a_few_bars(values):
    bars = histogram(values, str)
    assert sum(bar.value for bar in bars) == len(values)
    assert len(bars) <= 15


@pytest.mark.browser
def test_an_analyst_drafts_previews_and_approves_a_revision(page, thumb):
    account, analyst = home(), user(Role.RATE_ANALYST)
    analyst.set_password("password")
    analyst.save()
    sign_in(page, analyst.username, "password")
    page.goto(reverse("admin:tariff", args=["schedules", "A"]))
    page.get_by_role("link", name="New revision").click()
    page.fill("[name=effective]", "2017-03-01")
    page.get_by_role("button", name="Start the draft").click()
    page.get_by_role("link", name="Edit prices").click()
    page.fill("[name='1.rate']", "0.13257")
    page.get_by_role("button", name="Save the draft").click()

    page.get_by_role("link", name="Approve").click()
    page.get_by_role("button", name="Review").click()
    assert "Preview the draft's impact" in page.get_by_role("alert").inner_text()
    page.get_by_role("link", name="Cancel").click()
    page.get_by_role("button", name="Preview the impact").click()
    panel = page.locator("#impact")
    assert panel.get_by_role("link", name=account.number).get_attribute("href") == account.get_absolute_url()
    assert "+$120.00" in panel.inner_text()

    page.get_by_role("link", name="Approve").click()
    page.get_by_role("button", name="Review").click()
    page.get_by_role("button", name="Approve the revision").click()
    page.get_by_text("is approved and takes effect on Mar 1, 2017").wait_for()
    assert Schedule.objects.get(code="A").revisions.last().approved_by == analyst
