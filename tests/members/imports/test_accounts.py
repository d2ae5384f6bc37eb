from datetime import date
from decimal import Decimal

from members.accounts.models import Account, Member, Premises
from members.accounts.search import search_accounts
from members.metering.models import Installation, Meter, Read
from members.services.models import Service
from tests.members.imports.support import ACCOUNTS, counts, imported, table


def test_an_account_arrives_ready_to_bill_and_to_find(accounts):
    service = Service.objects.get(account__number="0000002")
    assert (service.start, service.converted, service.residential) == (date(2016, 11, 15), True, False)
    assert (service.cycle.read_day, service.rates.get().schedule.code) == (15, "LGS")
    installed = service.installations.get()
    assert (installed.meter.number, installed.meter.dials, installed.multiplier) == ("M2", 5, 40)
    assert list(Read.objects.order_by("pk").values_list("meter__number", "reading")) == [
        ("00101", 17611),
        ("M2", 99700),
    ]
    assert [account.number for account in search_accounts("pena")] == ["0000001"]


def test_rows_of_one_account_become_its_services(thumb):
    house = {"member_number": "55", "phone": "989-555-0100", "riders": "green x3; CAC", "mailing_address": "PO Box 9"}
    later = {"name": "", "address": "", "city": "", "state": "", "zip": "", "start_date": "", "read_day": ""}
    shop = {"schedule": "GS", "address": "9 Shop Rd", "meter": "S1", "meter_2": "S2", "multiplier_2": 20}
    shop |= {"phases": "3", "transformer_kva": "37.5", "tax_exempt": "40%", "start_read_2": "12"}
    rows = (
        house,
        later | {"schedule": "IHC", "meter": "H7", "label": "Heat"},
        {"address": "7 EXAMPLE RD.", "schedule": "PL", "meter": "", "lights": "MV175 x2; POLE"},
        shop,
        {"account": "8", "member_number": "55", "meter": "M8", "address": "8 Lake Dr", "zip": "4847"},
    )
    batch = imported("accounts", table(*rows))
    assert counts(batch) == (2, 0, 0, 0)
    assert "CAC x1; GREEN x3" in batch.first_rows[1]

    account = Account.objects.get(number="7")
    assert (account.full_address, account.member.phone) == ("PO Box 9, Ubly, MI 48475", "989-555-0100")
    assert (Member.objects.count(), Premises.objects.count(), Account.objects.get(number="8").zip) == (1, 3, "04847")
    house, heat, light, shop = account.services.order_by("pk")
    assert house.premises == heat.premises == light.premises != shop.premises
    assert sorted(house.riders.values_list("rider__code", "count")) == [("CAC", 1), ("GREEN", 3)]
    assert sorted(light.lights.values_list("type__code", "count")) == [("MV175", 2), ("POLE", 1)]
    assert (heat.label, heat.start, heat.residential) == ("Heat", house.start, True)
    assert (shop.phases, shop.transformer_kva, shop.tax_exempt_percent) == (3, Decimal("37.5"), 40)
    assert sorted(shop.installations.values_list("meter__number", "multiplier")) == [("S1", 1), ("S2", 20)]
    assert counts(imported("accounts", table(*rows[::-1][:1], *rows[:-1]))) == (0, 0, 2, 0)


def test_any_bad_row_keeps_every_account_out_and_all_are_reported(accounts):
    faults = {
        'no schedule "Z"': {"schedule": "Z"},
        "meter is blank": {"meter": ""},
        "also in row 2": {"meter": "M7"},
        "already on another service": {"meter": "101"},
        "more digits": {"dials": 4, "start_read": 12345},
        "above zero": {"multiplier": 0},
        "from 1 to 31": {"read_day": 32},
        "email address": {"email": "nobody"},
        "name is blank": {"name": ""},
        'no rider "X"': {"riders": "X"},
        "their own row": {"lights": "MV175"},
        'light "NEON"': {"schedule": "PL", "meter": "", "lights": "NEON"},
        "percentage": {"tax_exempt": "0.4"},
        "belongs to": {"member_number": "0000001"},
        "in an earlier row": {"account": "7", "name": "Sample Other"},
    }
    rows = [{"account": f"A{n}", "meter": f"N{n}"} | fault for n, fault in enumerate(faults.values())]
    batch = imported("accounts", table({}, *rows))
    assert "15 rows are bad, so nothing was imported" in batch.refusal
    for number, (cause, problem) in enumerate(zip(faults, batch.first_problems, strict=True), 3):
        assert problem.startswith(f"row {number}: ")
        assert cause in problem
    assert (Account.objects.count(), Meter.objects.count()) == (3, 3)


def test_a_repeat_changes_nothing_even_after_the_account_was_edited(accounts):
    Member.objects.filter(number="0000001").update(name="Sample Peña-Lind")
    resaved = ACCOUNTS.replace("000000", "").replace("00101", "101").replace("2016-11-15", "11/15/16")
    for content in (ACCOUNTS, resaved, ACCOUNTS.replace("Peña", "Peña-Lind")):
        assert counts(imported("accounts", content)) == (0, 0, 3, 0)
    assert Member.objects.get(number="0000001").name == "Sample Peña-Lind"
    assert Service.objects.count() == 3


def test_a_row_that_differs_is_reported_and_not_applied(accounts):
    batch = imported("accounts", ACCOUNTS.replace("M2,40", "M2,80").replace("17611,0.00", "17611,5"))
    assert batch.state == "refused"
    assert 'balance is "0", not "5"' in batch.first_problems[0]
    assert 'multiplier is "40", not "80"' in batch.first_problems[1]
    assert Installation.objects.get(meter__number="M2").multiplier == 40


def test_a_meter_in_stock_is_put_to_use(thumb):
    meter = Meter.objects.create(number="M7")
    assert counts(imported("accounts", table({}))) == (1, 0, 0, 0)
    assert Installation.objects.get().meter == meter
