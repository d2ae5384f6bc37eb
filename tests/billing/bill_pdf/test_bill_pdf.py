from datetime import date
from decimal import Decimal
from io import BytesIO
from itertools import combinations

import pdfplumber
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image

from billing.bill_pdf.contents import statements
from billing.bill_pdf.printing import bill_pdf
from billing.bills.models import Cancellation
from billing.ledger.models import Kind
from members.cooperative.operations import describe_cooperative
from tests.billing.bill_pdf.frozen import add_history, frozen_bill, line, meter, new_account, new_service, post_amount

INCH = 72


@pytest.fixture(autouse=True)
def cooperative(db):
    office = {"address": "1 Office Street", "city": "Ubly", "state": "MI", "zip": "48475"}
    describe_cooperative(name="Sample Electric", remit_to="Payments\nPO Box 7\nUbly, MI 48475", **office)


def pages_of(bill):
    return pdfplumber.open(BytesIO(bill_pdf(bill))).pages


def text_of(*pages):
    """In the order of drawing, which keeps the two columns apart."""
    return " ".join(word["text"] for page in pages for word in page.extract_words(use_text_flow=True, x_tolerance=0.5))


def through_window(page, *, resting_on, slid, clearance=0.0):
    """The characters in a 4 1/2 by 1 1/8 inch window, 7/8 from the envelope's left and 1/2 from its bottom."""
    left, bottom = 0.875 - slid, resting_on - 0.5
    edges = (left + clearance, bottom - 1.125 + clearance, left + 4.5 - clearance, bottom - clearance)
    left, top, right, bottom = (edge * INCH for edge in edges)
    if clearance:
        return squeezed(page.within_bbox((max(left - 0.01, 0), top, right + 0.01, bottom + 0.01)))
    return squeezed(page.crop((max(left, 0), top, right, bottom)))


def squeezed(page):
    return "".join(char["text"] for char in page.chars).replace(" ", "")


def test_an_ordinary_bill_is_one_page_that_says_everything():
    account = new_account()
    service = new_service(account)
    add_history(service, [600, *[700] * 10, 620, 900])
    post_amount(account, Kind.PAYMENT, "Payment by check", "-80.00")
    post_amount(account, Kind.LATE_CHARGE, "Late charge", "1.50")
    bill = frozen_bill(account, [{"service": service}], previous="90.00", messages=["Annual meeting <b>June 3</b>"])

    [page] = pages_of(bill)

    assert (page.width, page.height) == (8.5 * INCH, 11 * INCH)
    for expected in (
        "Amount due $113.50 Please pay by Jan 5, 2017",
        "Previous balance $90.00 Payment by check, Dec 1 -$80.00 Late charge, Dec 1 $1.50 Balance forward $11.50",
        "Farm and Home (A) · Nov 15 to Dec 15, 2016, 30 days",
        "M100 Nov 15 to Dec 15 1000 1900 1 900",
        "Service charge 1 month × $12.00 $12.00 Energy 900 kWh × $0.10 $90.00",
        "30.0 This month 20.0 Last month 20.0 Last year",
        "Annual meeting <b>June 3</b>",
        f"0000001001 {bill.number} 0000011350",
    ):
        assert expected in text_of(page)


@pytest.mark.parametrize("name", ["Nguyễn Ελένη Жукова-Łęcka", "W" * 200, "Long Name " * 20])
def test_each_window_shows_its_address_and_nothing_else(name):
    street = "Street " * 28 if len(name) == 200 else "12 Sample Road"
    page = pages_of(frozen_bill(new_account(name, address=street), final=True))[0]
    member = f"{name}{street}Ubly,MI48475".replace(" ", "")
    for clearance in (0, 0.125):
        for slid in (0, 9.5 - 8.5):
            assert through_window(page, resting_on=11 / 3, slid=slid, clearance=clearance) == member
        for slid in (0, 8.875 - 8.5):
            assert through_window(page, resting_on=11, slid=slid, clearance=clearance) == "PaymentsPOBox7Ubly,MI48475"


def test_a_credit_balance_says_do_not_pay():
    text = text_of(*pages_of(frozen_bill(previous="-150.00")))
    assert "Credit balance $48.00 Do not pay" in text
    assert "Amount enclosed" not in text
    assert "Please pay" not in text


def test_a_cancelled_bill_is_stamped_and_cannot_be_scanned():
    bill = frozen_bill()
    Cancellation.objects.create(bill=bill, date=date(2016, 12, 20), reason="Misread")
    [page] = pages_of(bill)
    assert squeezed(page).endswith("CANCELLED")
    assert "cancelled on Dec 20, 2016. Reason: Misread" in text_of(page)
    assert not [char for char in page.chars if char["fontname"] == "Courier"]


def test_meters_demand_periods_and_net_metering():
    section = {
        "meters": [
            meter("OLD", 10, 20, multiplier=40, kwh=400, kw=7),
            meter("NEW", None, None, kwh=500, estimated=True),
            meter("NEW", 5, 65, kwh=60, received=True),
        ],
        "lines": [line("Sales tax", "112.30", "$", "0.04")],
        **{"period_names": ["on_peak", "off_peak"], "period_kwh": [300, 600], "kw": Decimal("12.5")},
        **{"kwh_received": 60, "credit_brought": 3, "credit_carried": 8},
    }
    text = text_of(*pages_of(frozen_bill(sections=[section], estimated=True, final=True)))
    for expected in (
        "Final bill",
        "This bill uses an estimate",
        "10 20 40 400 Demand 7 kW",
        "Interval data 1 500 Estimated",
        "5 65 1 60 Received from you",
        "All meters 900 kWh · On-peak 300 kWh · Off-peak 600 kWh · Highest demand 12.5 kW",
        "Sales tax $112.30 × 4% $4.49",
        "carried to your next bill $8.00",
    ):
        assert expected in text


def test_a_huge_bill_flows_onto_numbered_pages_with_nothing_overlapping_or_lost():
    logo = BytesIO()
    Image.new("RGB", (300, 100), "navy").save(logo, "PNG")
    describe_cooperative(
        name="Cooperative " * 10, office_hours="Hours " * 20, ways_to_pay="Pay " * 150, logo=logo.getvalue()
    )
    account = new_account("Ω" * 200, address="A" * 200, city="C" * 100)
    for number in range(25):
        post_amount(account, Kind.FEE, f"Fee{number:02} " + "of a kind " * number, "1234567.89")
    long_line = line("Charge " * 30, "123456789.123456", "kWh", "0.12345678", basis="Because " * 40)
    sections = [{"title": f"Site{number:02} " + "x" * 10 * number} for number in range(0, 30, 3)]
    sections[0] |= {"lines": [long_line] * 6, "meters": [meter("9" * 40, 10**12, 10**12 + 1)]}
    pages = pages_of(frozen_bill(account, sections, messages=["Hello " * 160, "Z" * 1000]))

    texts = [text_of(page) for page in pages]
    text = " ".join(texts)
    assert all(f"Site{number:02}" in text for number in range(0, 30, 3))
    assert all(f"Fee{number:02}" in text for number in range(25))
    assert [text.count(word) for word in ("Hello", "Z", "Because")] == [160, 1000, 240]
    assert len(pages) > 3
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in texts[number - 1]
        words = page.extract_words(use_text_flow=True, keep_blank_chars=True, x_tolerance=0.5, y_tolerance=0.5)
        assert all(word["x0"] > 35.9 and word["x1"] < 576.1 and 30 < word["top"] < 775 for word in words)
        for one, other in combinations(words, 2):
            across = min(one["x1"], other["x1"]) - max(one["x0"], other["x0"])
            down = min(one["bottom"], other["bottom"]) - max(one["top"], other["top"])
            assert across < 0.1 or down < 0.1, (one["text"], other["text"])


def test_many_bills_keep_their_order_and_cost_no_more_queries_than_one():
    ids = [frozen_bill().pk for _ in range(4)][::-1]
    counts = []
    for chosen in (ids[:1], ids):
        with CaptureQueriesContext(connection) as queries:
            found = statements(chosen)
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert [statement.bill.pk for statement in found] == ids
