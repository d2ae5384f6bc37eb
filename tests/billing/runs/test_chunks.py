from itertools import chain

import pytest

from billing.runs.chunks import in_chunks
from tests.builders import day, intervals, open_account

pytestmark = pytest.mark.usefixtures("thumb")
ON = day("2016-12-15")


@pytest.mark.parametrize(
    ("count", "sizes"),
    [(0, []), (700, [700]), (4000, [2000, 1000, 1000]), (12_000, [3000, 3000, 3000, 1500, 1000, 500])],
)
def test_two_workers_get_smaller_chunks_toward_the_end(settings, count, sizes):
    settings.METERBOOK_CHUNK_SIZE, settings.METERBOOK_WORKERS = 3000, 2

    chunks = list(in_chunks(range(count), ON))

    assert list(map(len, chunks)) == sizes
    assert list(chain(*chunks)) == list(range(count))


def test_an_account_with_recent_intervals_takes_more_room(settings):
    settings.METERBOOK_CHUNK_SIZE = 5
    lately, long_ago, never = (open_account(start="2016-01-15") for _ in range(3))
    intervals(lately, "2016-12-13", "2016-12-14", lambda _: 1)
    intervals(long_ago, "2016-02-13", "2016-02-14", lambda _: 1)

    assert list(in_chunks([lately.pk, long_ago.pk, never.pk], ON)) == [[lately.pk], [long_ago.pk, never.pk]]
