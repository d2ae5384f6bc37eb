from datetime import date

import pytest

from members.load_control.limits import Control, excesses, programs
from members.load_control.operations import strike_control
from members.load_control.queries import standings
from members.load_control.spans import DAY, HOUR, Span
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.rules.operations import change_rule
from tests.members.load_control.support import at, logged, span


def over(book, code, *periods):
    """What the last of the periods is flagged with."""
    *earlier, last = (each if isinstance(each, Control) else Control(each) for each in periods)
    return " ".join(excesses(programs(book, date(2017, 1, 1))[code], last, earlier, book))


def daily(first, days, hours):
    return [Span(at(first) + index * DAY, at(first) + index * DAY + hours * HOUR) for index in range(days)]


def limits(book):
    found = programs(book, date(2017, 1, 1)).values()
    return {each.code: (each.minutes_per_hour, each.hours_per_day, each.hours_per_year) for each in found}


def test_thumbs_limits_by_the_hour_day_and_year(thumb):
    assert limits(thumb) == {
        "IHC": (30, 8, None),
        "DF": (None, 8, 400),
        "CWH:1": (None, 4, None),
        "CWH:2": (None, 6, None),
        "CWH:3": (None, 2, None),
        "CAC": (30, 8, None),
    }
    morning = span("2017-01-09 07:00", "08:00")
    assert not over(thumb, "CWH:1", morning, span("2017-01-09 17:00", "20:00"))
    assert over(thumb, "CWH:1", morning, span("2017-01-09 17:00", "20:01")).startswith("4 h 01 min on Jan 9, 2017")
    assert not over(thumb, "CWH:1", span("2017-01-09 20:00", "2017-01-10 04:00"))  # four hours on each day

    # Any hour, not the hours of the clock: 16:40 to 17:40 holds 20 minutes and then 11.
    first = span("2017-01-09 16:40", "17:00")
    assert over(thumb, "IHC", first, span("2017-01-09 17:29", "17:45")).startswith("31 min off in one hour")
    assert not over(thumb, "IHC", first, span("2017-01-09 17:30", "18:00"))
    assert not over(thumb, "CAC", Control(span("2017-07-10 12:00", "20:00"), 30))
    assert over(thumb, "CAC", Control(span("2017-07-10 12:00", "20:00"), 31)).startswith("31 min")

    winter = daily("2017-01-01 08:00", 50, 8)  # 400 hours
    assert not over(thumb, "DF", *winter)
    late = over(thumb, "DF", *winter, span("2017-12-31 23:59", "2018-01-01 06:00"))
    assert late == "400 h 01 min in 2017, against a limit of 400 h."
    assert not over(thumb, "DF", *winter, span("2018-01-01 00:00", "06:00"))

    # The clock shows nine hours in March and eight in November.
    assert not over(thumb, "DF", span("2017-03-12 00:00", "09:00"))
    assert over(thumb, "DF", span("2017-11-05 00:00", "08:00")).startswith("9 h on Nov 5, 2017")


@pytest.mark.slow
def test_cherrylands_limits_count_by_season_and_in_any_24_hours(cherryland):
    assert limits(cherryland) == {
        "CH:2": (None, 8, 400),
        "CH:3": (None, None, 200),
        "PCH": (40, 6, 400),
        "CWH:1": (None, 3, None),
        "CWH:2": (None, 4, None),
        "CWH:3": (None, 6, None),
    }
    assert over(cherryland, "CH:2", span("2017-01-09 19:00", "2017-01-10 04:00")).startswith("9 h in 24 hours")
    assert not over(cherryland, "CWH:1", span("2017-01-09 18:00", "21:00"), span("2017-01-10 17:00", "20:00"))
    winter = daily("2016-12-01 08:00", 50, 8)
    flagged = over(cherryland, "CH:2", *winter, span("2017-04-30 08:00", "09:00"))
    assert flagged.startswith("401 h in the heating season from Oct 1, 2016")
    assert not over(cherryland, "CH:2", *winter, span("2017-10-01 08:00", "09:00"))
    summer = [Control(each, 40) for each in daily("2017-06-01 12:00", 41, 5)]
    for code in ("CH:3", "PCH"):
        assert not over(cherryland, code, *summer[:40])
        assert over(cherryland, code, *summer).startswith("205 h in the cooling season")


@pytest.mark.slow
def test_what_happened_is_flagged_and_only_a_plan_is_refused(thumb):
    evening = logged("DF", "2017-01-09 16:00", "22:00")
    with pytest.raises(RuleViolation, match=r"9 h on Jan 9, 2017.*D-15.00"):
        logged("DF", "2017-01-09 06:00", "09:00", now="2017-01-09 05:00")
    morning = logged("DF", "2017-01-09 06:00", "09:00")
    evening.refresh_from_db()
    assert (morning.over, evening.over) == ("", "9 h on Jan 9, 2017, against a limit of 8 h.")
    [row] = [each for each in standings(thumb, at("2017-01-09 23:00")) if each.program.code == "DF"]
    assert (row.day.rest, row.year.rest, str(row.year)) == ("1 h over", "391 h left", "9 h of 400 h in 2017")

    for code, start, end, reason in (
        ("DF", "2017-01-09 21:00", "23:00", "already logged from Jan 9, 2017 16:00 EST"),
        ("DF", "2017-01-10 21:00", "21:00", "must end after"),
        ("DF", "2017-01-10 21:00", "2018-01-10 22:00", "Check the dates"),
        ("A", "2017-01-10 21:00", "22:00", "no control limits for A"),
    ):
        with pytest.raises(Refusal, match=reason):
            logged(code, start, end)
    strike_control(period=morning, reason="It was the water heaters.")
    evening.refresh_from_db()
    assert evening.over == ""


def test_the_longest_entry_is_a_service_rule(thumb):
    change_rule(key="load_shedding.longest_control_days", value=1, start=date(2017, 1, 1), source="Sample")
    with pytest.raises(Refusal, match="Check the dates"):
        logged("DF", "2017-01-10 21:00", "2017-01-11 21:01")
    assert logged("DF", "2017-01-10 21:00", "2017-01-11 21:00").control.span.length == DAY
