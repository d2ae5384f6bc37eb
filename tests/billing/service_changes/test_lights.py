from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from billing.ledger.models import Kind, Posting
from billing.service_changes.operations import install_light, remove_light
from members.overrides.models import Override
from members.services.models import Light, Service
from tariffs.catalog.models import LightType, Schedule
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests import builders
from tests.support.sites import START, serve, used
from tests.support.staff import confirm, signed_in, staff_member

UP = date(2026, 2, 16)


def install(code="LED40", schedule="PL", *, beside=None, start=UP, by=None, **options):
    book = {"schedule": Schedule.objects.get(code=schedule), "type": LightType.objects.get(code=code)}
    return install_light(beside=beside or serve("A"), **book, start=start, on=start, by=by, **options)


def remove(light, end, count=1, by=None, **options):
    return remove_light(light=light, count=count, end=end, on=end, by=by, **options)


@pytest.mark.usefixtures("thumb")
class TestThumb:
    def test_a_light_is_its_own_service_and_its_installation_waits_for_the_next_bill(self):
        shop = serve("GS", residential=False, tax_exempt_percent=100)
        light, fee = install(beside=shop, count=2)
        service = light.service
        assert service != shop
        assert (service.premises, service.cycle, service.start) == (shop.premises, shop.cycle, UP)
        assert (service.residential, service.tax_exempt_percent) == (False, 100)
        assert (fee.amount, fee.kind, fee.due) == (Decimal("170.00"), Kind.FEE, None)
        assert install("HPS100")[1] is None

    def test_the_first_bill_goes_by_days_and_cannot_be_reached_back_into(self):
        house = serve("A")
        builders.set_figure("pscr", "0", "2026-02-01", months=2)
        builders.bill(house.account, "2026-02-04", 800)
        light, _ = install(beside=house)
        assert builders.lines(builders.bill(house.account, "2026-03-04", 1600))["light"] == "5.61"  # 16 days of $10.52
        with pytest.raises(Refusal, match="billed up to Mar 4"):
            remove(light, date(2026, 3, 3))

    def test_a_refused_light_leaves_nothing_behind(self):
        house = serve("A")
        used(house, START)
        with pytest.raises(Refusal, match="closed to new installations"):
            install("MV175", beside=house)
        with pytest.raises(Refusal, match="billed up to Feb 4"):
            install(beside=house, start=date(2026, 2, 3))
        with pytest.raises(Refusal, match="Only a supervisor"):
            install(beside=house, waiver="Goodwill", by=staff_member(Role.CSR))
        assert (Service.objects.count(), Posting.objects.count()) == (1, 0)

    @pytest.mark.parametrize(
        ("end", "due"),
        [
            (date(2026, 7, 1), "78.90"),
            (date(2027, 1, 16), "10.52"),
            (date(2027, 2, 15), "0.35"),
            (date(2027, 2, 16), ""),
        ],
    )
    def test_ending_early_costs_the_rest_of_the_year(self, end, due):
        light, _ = install()
        ended, fee = remove(light, end, notice=UP)
        assert ((str(fee.amount), fee.due) if fee else ("", end)) == (due, end)
        assert ended == Service.objects.get(pk=light.service_id).end == light.service.rates.get().end == end
        with pytest.raises(Refusal, match="already"):
            remove(light, end)

    def test_after_its_term_a_light_ends_on_thirty_days_notice(self):
        light, _ = install()
        notice = date(2027, 3, 1)
        with pytest.raises(Refusal, match=r"earliest day is Mar 31, 2027.*D-12\.02"):
            remove(light, date(2027, 3, 30), notice=notice)
        assert remove(light, date(2027, 3, 31), notice=notice) == (date(2027, 3, 31), None)

    def test_a_supervisor_can_waive_the_rest_of_the_term(self):
        light, _ = install("HPS100")
        remove(light, date(2026, 8, 16), waiver="Pole was moved", by=staff_member(Role.SUPERVISOR))
        assert "$75.12 is due" in Override.objects.get().rule
        assert not Posting.objects.exists()

    def test_some_of_a_services_lights_end_on_its_next_read_date(self):
        street = serve("PL", lights={"MV175": 5})
        with pytest.raises(Refusal, match="from 1 to 5"):
            remove(street.lights.get(), UP, count=6)
        march = date(2026, 3, 4)
        assert remove(street.lights.get(), UP, count=2, notice=START) == (march, None)
        rows = street.lights.order_by("start").values_list("count", "start", "end")
        assert list(rows) == [(5, START, march), (3, march, None)]

    def test_the_tasks_show_the_dollars_first(self, time_machine):
        time_machine.move_to(date(2026, 2, 20))
        csr, house = signed_in(Role.CSR), serve("A")
        added = confirm(csr, reverse("admin:add_light", args=[house.account_id]), light="PL LED40", start=UP)
        assert added["Installation charge"] == "$85.00, on the next bill"
        ended = confirm(csr, reverse("admin:end_light", args=[house.account_id]), end="2026-07-01")
        assert ended["Charge for ending early"] == "$78.90, due Jul 1, 2026"
        assert Light.objects.get().end == date(2026, 7, 1)
        assert Posting.objects.count() == 2


@pytest.mark.usefixtures("cherryland")
def test_a_term_that_cannot_be_bought_out_needs_a_waiver():
    light, _ = install("HPS100", "OL")
    with pytest.raises(Refusal, match="48 months, which runs until Feb 16, 2030"):
        remove(light, date(2030, 2, 15))
    assert remove(light, date(2030, 2, 15), waiver="Sold", by=staff_member(Role.SUPERVISOR))[1] is None
