from tariffs.catalog.models import RateBook
from tariffs.common.locks import lock_table


def lock_book() -> None:
    """Every change to the rate book, its rules or its figures takes this first."""
    lock_table(RateBook)
