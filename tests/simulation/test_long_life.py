"""SIMULATE_MONTHS, _SEED and _PACE choose a longer life, another or a busier one. `-rP` shows what happened in it."""

import logging
import os
import traceback

import pytest

from tests.books import install_book
from tests.simulation.founding import found
from tests.simulation.life import KINDS, live

pytestmark = pytest.mark.slow

MONTHS = int(os.environ.get("SIMULATE_MONTHS") or 4)
SEED = int(os.environ.get("SIMULATE_SEED") or 1)
PACE = int(os.environ.get("SIMULATE_PACE") or 1)


@pytest.mark.parametrize("book", ["thumb", "cherryland", "alger-delta"])
def test_the_books_stay_right_through_a_long_life(book, transactional_db, caplog):
    install_book(book)
    world = found(f"{book} {SEED}", MONTHS)
    try:
        live(world, MONTHS, PACE)
    except Exception:
        world.fault(traceback.format_exc())

    for record in caplog.records:
        if record.levelno >= logging.ERROR:
            world.fault(caplog.handler.format(record))
    if never := KINDS - set(+world.happened):
        world.fault(f"These never happened: {', '.join(sorted(never))}.")
    print(", ".join(f"{kind} {count}" for kind, count in sorted(world.happened.items())))
    for (story, why), count in sorted(world.refused.items()):
        print(f"{count:3} refused, {story}: {why}")
    if world.faults:
        heading = f"SIMULATE_SEED={SEED} SIMULATE_MONTHS={MONTHS} SIMULATE_PACE={PACE}, with the {book} book"
        pytest.fail("\n\n".join([heading, *world.faults.values()]), pytrace=False)
