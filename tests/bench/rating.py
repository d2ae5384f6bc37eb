"""A year of hourly load into twelve bills, beside NREL's System Advisor Model doing the same."""

import time
from statistics import median

from tests.bench.harness import Figure
from tests.tariffs.rating import test_against_sam as year

ROUNDS, IN_A_ROUND = 30, 10


def _milliseconds(work, times=IN_A_ROUND):
    started = time.perf_counter()
    for _ in range(times):
        work()
    return (time.perf_counter() - started) * 1000 / times


def hourly_year():
    """Each side has its rates and its load in place before the clock starts."""
    load, book = year.generated_load(), year.sam_like_book()
    model = year.sam_model(load, **year.TIME_OF_DAY)

    def ours():
        return year.ours(load, "TOD", book)

    first = _milliseconds(ours, 1)
    rounds = [(_milliseconds(ours), _milliseconds(model.execute)) for _ in range(ROUNDS)]
    year.assert_same_time_of_day(ours(), model.Outputs.export())
    mine, theirs = map(median, zip(*rounds, strict=True))
    yield Figure(
        "A year of hourly load into 12 bills",
        f"{mine:.2f} ms, {theirs / mine:.1f}× as fast; {first:.0f} ms for the first service with those dates",
        f"PySAM Utilityrate5: {theirs:.2f} ms, with equal results",
        "Twice as fast",
        theirs >= 2 * mine,
    )
