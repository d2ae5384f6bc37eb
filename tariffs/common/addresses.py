from functools import cache

from django.urls import reverse

from tariffs.common.compiled import STAND_IN


def address(url_name: str, pk: int) -> str:
    """Of an admin page that takes one id. It spares `reverse`, which is slow for a page with a link in every row."""
    before, _, after = _parts(url_name)
    return f"{before}{pk:d}{after}"


@cache
def _parts(url_name: str) -> tuple[str, str, str]:
    return reverse(f"admin:{url_name}", args=[STAND_IN]).partition(str(STAND_IN))
