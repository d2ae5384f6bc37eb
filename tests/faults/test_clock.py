"""The real scheduler, on a clock that the test moves."""

from datetime import datetime, timedelta

import pytest

from billing.bills.models import Bill
from billing.nightly.models import Night
from tariffs.common.days import add_months
from tests.builders import day, intervals, lines, open_account, read, set_figure
from tests.faults.office import assert_all_is_well, assert_the_night_was_whole, let_time_pass, nights_end

pytestmark = pytest.mark.slow


def test_three_missed_nights(office):
    for read_day in (13, 14):  # The rest are read on the 15th.
        read(open_account(start=f"2016-12-{read_day}"), f"2017-01-{read_day}", 1000)
    office.set_clock("2017-01-11 18:00-05:00")
    server = office.serve()
    server.sweeps()
    assert not Night.objects.exists()  # A new home owes no night.
    server.stop()
    Night.objects.create(date=day("2017-01-12"))  # Begun as the power failed.
    let_time_pass()

    office.set_clock("2017-01-16 09:00-05:00")
    server = office.serve()
    nights_end(2)
    server.sweeps()

    assert [(night.date.day, night.state) for night in Night.objects.all()] == [(16, "Done"), (12, "Overtaken")]
    january = Bill.objects.filter(end__year=2017)
    assert set(january.values_list("end__day", "bill_date__day")) == {(13, 16), (14, 16), (15, 16)}
    assert_the_night_was_whole()


# A steady kilowatt on Thumb's A-TOD (sheets D-2.00 and D-5.00): 11.820, 8.265 and 5.678 cents by period.
@pytest.mark.parametrize(
    ("hour", "before", "due", "later", "next_night", "kwh", "energy"),
    [
        pytest.param(
            *(2, "2017-03-12 01:59-05:00", "2017-03-12 03:00-04:00", "2017-03-13 01:59-04:00"),
            *("2017-03-13 02:00-04:00", {"on_peak": 100, "intermediate": 320, "off_peak": 28 * 9 - 1}, "52.52"),
            id="the hour never comes",
        ),
        pytest.param(
            *(1, "2017-11-05 00:59-04:00", "2017-11-05 01:00-04:00", "2017-11-05 01:00-05:00"),
            *("2017-11-06 01:00-05:00", {"on_peak": 105, "intermediate": 360, "off_peak": 31 * 9 + 1}, "58.06"),
            id="the hour comes twice",
        ),
    ],
)
def test_the_clock_change(empty_office, hour, before, due, later, next_night, kwh, energy):
    office, change = empty_office, day(due[:10])
    after = change + timedelta(1)
    set_figure("pscr", "0", change)
    read(open_account(start=add_months(change, -1)), change, 1000)
    metered = open_account("A-TOD", start=add_months(after, -1), opening=None)
    intervals(metered, add_months(after, -1), after, lambda _: 1)
    office.env["METERBOOK_NIGHTLY_HOUR"] = str(hour)
    office.set_clock(before)
    server = office.serve()

    for moment, nights in ((before, 0), (due, 1), (later, 1), (next_night, 2)):
        office.set_clock(moment)
        nights_end(nights)
        server.sweeps()
        assert (Night.objects.count(), Bill.objects.count()) == (nights, nights), moment

    started = [(night.date, night.scheduled_for) for night in Night.objects.order_by("pk")]
    assert started == [(change, datetime.fromisoformat(due)), (after, datetime.fromisoformat(next_night))]
    bill = Bill.objects.get(account=metered)
    section = bill.sections.get()
    assert dict(zip(section.period_names, section.period_kwh, strict=True)) == kwh
    assert lines(bill)["energy"] == energy
    assert_all_is_well()
