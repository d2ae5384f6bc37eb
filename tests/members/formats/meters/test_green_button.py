from decimal import Decimal

import pytest

from members.formats.problems import BadFile
from tests.members.formats.files import (
    channel_entries,
    entry,
    feed,
    intervals,
    read_meters,
    readings,
    tags,
    usage_point,
    zipped,
)

START = 1705294800  # midnight in Michigan on January 15, 2024
BLOCK = readings(START, [1000, 2500])
SIMPLE = feed(usage_point(501), channel_entries(501, 1, BLOCK))
WH, THERMS = tags(uom=72), tags(uom=169, powerOfTenMultiplier=3)


def totals(content):
    return {(channel.meter, channel.flow.value): channel.kwh for channel in read_meters(content)[0].channels}


def test_links_lead_each_block_to_its_meter_direction_and_multiplier():
    content = feed(
        usage_point(501),
        usage_point(502),
        usage_point(503, kind=1),
        channel_entries(502, 1, BLOCK, flowDirection=1, powerOfTenMultiplier=3),
        channel_entries(502, 10, BLOCK, flowDirection=19, powerOfTenMultiplier=-3),
        channel_entries(501, 1, readings(START, [-700, 200]), flowDirection=4),
        channel_entries(501, 2, BLOCK, uom=73),
        channel_entries(501, 3, BLOCK, uom=38),
        channel_entries(503, 1, BLOCK, uom=169),
    )
    assert totals(content) == {
        ("502", "delivered"): 3500,
        ("502", "received"): Decimal("0.0035"),
        ("501", "net"): Decimal("-0.5"),
    }
    assert "not electric" in " ".join(read_meters(content)[1].notes)


def test_a_relative_address_meets_an_absolute_one():
    root = "/espi/1_1/resource/UsagePoint"
    points = [entry("UsagePoint", "", f"https://utility.example{root}/{point}") for point in (501, 502)]
    block = entry("IntervalBlock", BLOCK, f"{root}/501/MeterReading/1/IntervalBlock/1")
    assert totals(feed(*points, block)) == {("501", "delivered"): Decimal("3.5")}


def test_two_meters_under_one_usage_point_are_kept_apart():
    second = channel_entries(501, 2, readings(START, [5, 6]))
    assert totals(feed(usage_point(501), channel_entries(501, 1, BLOCK), second)) == {
        ("501", "delivered"): Decimal("3.5"),
        ("501 #2", "delivered"): Decimal("0.011"),
    }


SAME_ENERGY = {
    "out of order and repeated": feed(channel_entries(1, 1, readings(START + 3600, [2500]) + BLOCK)),
    "corrected": feed(channel_entries(1, 1, readings(START, [9]) + BLOCK)),
    "no links": feed(entry("ReadingType", THERMS), entry("ReadingType", WH), entry("IntervalBlock", BLOCK)),
    "links on another host": feed(
        entry("ReadingType", tags(uom=72, powerOfTenMultiplier=3), "/ReadingType/1"),
        entry("ReadingType", WH, "https://utility.example/espi/ReadingType/02"),
        entry("MeterReading", "", "MeterReading/1", ["/v1/readingtype/2/"]),
        entry("IntervalBlock", BLOCK, "IntervalBlock/1"),
    ),
    "only order to go by": feed(
        *(entry("MeterReading"), entry("ReadingType", WH), entry("IntervalBlock", BLOCK)),
        *(entry("MeterReading"), entry("ReadingType", THERMS), entry("IntervalBlock", BLOCK)),
    ),
    "daily totals as well": feed(channel_entries(1, 1, readings(START, [3500], 86400)), channel_entries(1, 2, BLOCK)),
    "units in the block": entry(
        "IntervalBlock",
        tags(interval=tags(unitOfMeasure="kWH", secondsPerInterval=3600))
        + "".join(
            tags(IntervalReading=tags(timePeriod=tags(start=START + n * 3600), value=value))
            for n, value in enumerate(["1.0", "2.5"])
        ),
    ),
    "readings without times": feed(
        channel_entries(
            1,
            1,
            tags(interval=tags(duration=7200, start=START))
            + "".join(tags(IntervalReading=tags(value=value)) for value in (1000, 2500)),
        )
    ),
    "a blank value": feed(channel_entries(1, 1, readings(START, [1000, 2500, ""]))),
    "stray multiplier": SIMPLE.replace("<value>", "<powerOfTenMultiplier>3</powerOfTenMultiplier><value>"),
    "UTF-16 that says UTF-8": ("\n" + SIMPLE).encode("utf-16"),
    "zipped": zipped({"usage.xml": SIMPLE, "style.xslt": "<x/>", "customer.xml": feed(entry("Customer"))}),
}


@pytest.mark.parametrize("quirk", SAME_ENERGY)
def test_quirks_do_not_change_the_energy(quirk):
    [channel] = read_meters(SAME_ENERGY[quirk])[0].channels
    assert intervals(channel) == [("01-15 00:00", 60, 1000), ("01-15 01:00", 60, 2500)]


def test_a_register_is_not_a_channel_unless_it_is_plainly_mislabelled():
    found, _ = read_meters(
        feed(
            channel_entries(1, 1, readings(START, [28094000], 0), accumulationBehaviour=1),
            channel_entries(1, 2, readings(START, [5, 2, 6, 1, 4, 3]), accumulationBehaviour=3),
        )
    )
    assert [(register.at, register.value) for register in found.registers] == [(START, 28094)]
    assert [channel.kwh for channel in found.channels] == [Decimal("0.021")]


def test_a_writer_that_repeats_an_hour_at_the_clock_change_loses_nothing():
    one_am = 1730610000
    block = readings(one_am - 3600, [1, 7]) + readings(one_am, [7]) + readings(one_am + 7200, [4])
    [channel] = read_meters(feed(channel_entries(1, 1, block)))[0].channels
    assert [row[::2] for row in intervals(channel)] == [
        ("11-03 00:00", 1),
        ("11-03 01:00", 7),
        ("11-03 01:00", 7),
        ("11-03 02:00", 4),
    ]


def test_a_garbled_reading_is_reported_and_the_rest_kept():
    found, findings = read_meters(SIMPLE.replace("2500", "NaN"))
    assert found.channels[0].kwh == 1
    assert 'value "NaN"' in findings.bad_rows[0].reason


def test_an_entity_is_refused_and_its_file_is_not_read(tmp_path):
    secret = tmp_path / "secret"
    secret.write_text("4242")
    doctype = f'<!DOCTYPE feed [<!ENTITY x SYSTEM "{secret.as_uri()}">]><feed '
    with pytest.raises(BadFile, match="entities"):
        read_meters(SIMPLE.replace("<feed ", doctype).replace("2500", "&x;"))


REFUSED = {
    "not electric": feed(usage_point(1, kind=2), channel_entries(1, 1, BLOCK, uom=128)),
    "no link says": feed(
        entry("ReadingType", WH), entry("ReadingType", tags(uom=72, flowDirection=19)), entry("IntervalBlock", BLOCK)
    ),
    "cut short": SIMPLE[:-30],
    "deeper than the limit": feed("<a>" * 300 + "</a>" * 300),
    "not Green Button": "<html><body>Please sign in</body></html>",
    "Check its multiplier": feed(channel_entries(1, 1, BLOCK, powerOfTenMultiplier=12)),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_cause(cause):
    with pytest.raises(BadFile, match=cause):
        read_meters(REFUSED[cause])
