from typing import Any

from django.http import HttpRequest

from members.desk import registry
from tariffs.common.errors import Refusal
from tariffs.common.pages import staff
from tariffs.common.remembering import remembering
from tariffs.queries import today


@remembering()
def context(request: HttpRequest, page: dict[str, Any]) -> dict[str, Any]:
    """The home page: a search box and the work that is waiting."""
    try:
        user, day = staff(request), today()
    except Refusal as no_book:
        return {**page, "title": "Home", "flags": [registry.Flag(str(no_book))]}
    return {
        **page,
        "title": "Home",
        "flags": registry.home_flags.gather(user, day),
        "tiles": registry.home_tiles.gather(user, day),
        "cards": registry.home_panels.gather(user, day),
    }
