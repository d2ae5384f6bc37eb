from datetime import date

from django.apps import apps

from members.metering.models import IntervalDay, Read
from tests.members.formats.files import channel_entries, cmep, feed, readings, usage_point
from tests.members.imports.support import counts, imported

KWH = 1_000_000
MIDNIGHT_UTC = 1705276800  # January 15, 2024


def hours(*values, minutes=60, first=0):
    """A table of UTC times on January 15."""
    times = (divmod(first + n * minutes, 60) for n in range(len(values)))
    rows = (f"2024-01-15T{hour:02}:{minute:02}Z,{value}" for (hour, minute), value in zip(times, values, strict=True))
    return "\n".join(["start,kwh", *rows])


def load(content, meter="M3", **options):
    return imported("intervals", content, meter=meter, **options)


def stored():
    return sorted(
        (row.meter.number, row.flow, row.day.day, row.seconds, [None if v is None else v / KWH for v in row.values])
        for row in IntervalDay.objects.all()
    )


def test_local_times_are_stored_by_utc_day_with_gaps(accounts):
    content = "start,kwh\n2024-01-14 18:00,1\n2024-01-14 19:00,2\n2024-01-14 20:00,\n2024-01-14 21:00,4.5"
    assert counts(load(content)) == (3, 0, 0, 0)
    assert counts(load(content, "M2", timezone="America/Chicago")) == (3, 0, 0, 0)
    assert stored() == [
        ("M2", "delivered", 15, 3600, [1, 2, None, 4.5]),
        ("M3", "delivered", 14, 3600, [None] * 23 + [1]),
        ("M3", "delivered", 15, 3600, [2, None, 4.5]),
    ]


def test_a_correction_leaves_a_trace_and_a_repeat_does_not_undo_it(accounts):
    load(hours(1, 2, "", 4, minutes=15))
    assert counts(load(hours(1, 9, 3, "", minutes=15))) == (1, 1, 1, 0)
    assert counts(load(hours(1, 2, "", 4, minutes=15) + "\n")) == (0, 0, 3, 0)
    assert counts(load(hours(7))) == (0, 1, 0, 0)
    assert stored() == [("M3", "delivered", 15, 900, [7, 9, 3, 4])]
    earliest = apps.get_model("members", "IntervalDayEvent").objects.order_by("pk").first()
    assert earliest.values == [KWH, 2 * KWH, None, 4 * KWH]


def test_values_that_follow_on_leave_no_history_and_huge_or_negative_ones_are_exact(accounts):
    load(hours(-5000.000001, "", 99_999_999))
    assert counts(load(hours(-1, 0, first=240))) == (2, 0, 0, 0)
    assert IntervalDay.objects.get().values == [-5_000_000_001, None, 99_999_999 * KWH, None, -KWH, 0]
    history = apps.get_model("members", "IntervalDayEvent").objects
    assert not history.exists()
    assert counts(load(hours(-2, -1, first=180))) == (1, 0, 1, 0)
    assert history.count() == 1


def test_finer_data_replaces_coarser_and_never_the_reverse(accounts):
    load(hours(4, 8))
    assert counts(load(hours(1, 1, 1, 1, minutes=15))) == (0, 4, 0, 0)
    assert counts(load(hours(5, 8, 6))) == (1, 0, 2, 0)
    assert stored() == [("M3", "delivered", 15, 900, [1, 1, 1, 1]), ("M3", "delivered", 15, 3600, [None, 8, 6])]


def test_a_time_is_held_as_net_flow_or_as_directions_but_not_both(accounts):
    load(hours(1, 2, 3))
    assert counts(load(hours(-2, 3, first=60))) == (0, 2, 0, 0)
    assert stored() == [("M3", "delivered", 15, 3600, [1]), ("M3", "net", 15, 3600, [None, -2, 3])]


def test_delivered_and_net_channels_imply_what_was_received(accounts):
    delivered = channel_entries(1, 1, readings(MIDNIGHT_UTC, [1000, 0]), flowDirection=1)
    load(feed(usage_point(1), delivered, channel_entries(1, 2, readings(MIDNIGHT_UTC, [750, -2000]), flowDirection=4)))
    assert stored() == [("M3", "delivered", 15, 3600, [1, 0]), ("M3", "received", 15, 3600, [0.25, 2])]


def test_several_meters_are_matched_by_number(accounts):
    content = "".join(cmep(meter, "KWH", [f"202401150100,,{kwh}"]) for meter, kwh in [("101", 1), ("M2", 2), ("X", 3)])
    assert "none is M3" in load(content).refusal
    assert counts(load(content, "M2")) == (1, 0, 0, 0)
    batch = load(content, None)
    assert counts(batch) == (1, 0, 1, 1)
    assert 'no meter "X"' in batch.first_problems[0]
    assert stored() == [("00101", "delivered", 15, 3600, [1]), ("M2", "delivered", 15, 3600, [2])]
    assert "--meter" in load(hours(1, 2), None).refusal


def test_hourly_registers_become_the_read_nearest_each_midnight(accounts):
    def registers(first, *values, units="KWHREG"):
        return cmep("M2", units, [f"{first},,{values[0]}", *(f",,{value}" for value in values[1:])], constant="40")

    load(registers("202401150400", 10, 11, 12) + registers("202401150500", 2.5, units="KWREG"), None)
    assert counts(load(registers("202401150700", 13, 14), None)) == (0, 0, 1, 0)
    read = Read.objects.get(date=date(2024, 1, 15))
    assert (read.meter.number, read.reading, read.kw) == ("M2", 11, 2.5)
