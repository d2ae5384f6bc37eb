from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from django.utils.cache import add_never_cache_headers

from tariffs.common.errors import Refusal
from tariffs.queries import current_book

View = Callable[[HttpRequest], HttpResponseBase]

CONTENT_POLICY = "; ".join(
    [
        "default-src 'self'",
        "script-src 'self' 'unsafe-eval'",  # Unfold's menus are Alpine, which evaluates its attributes.
        "style-src 'self' 'unsafe-inline'",
        "img-src 'self' data:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    ]
)


def protective_headers(get_response: View) -> View:
    """Keep members' details out of caches, and other people's scripts out of pages. Static files never get here."""

    def respond(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if "Cache-Control" not in response:
            add_never_cache_headers(response)
        if response.get("Content-Type", "").startswith("text/html"):  # On a PDF it would block the browser's viewer.
            response.setdefault("Content-Security-Policy", CONTENT_POLICY)
        return response

    return respond


def book_time_zone(get_response: View) -> View:
    """Show and read times in the rate book's zone."""

    def respond(request: HttpRequest) -> HttpResponseBase:
        try:
            zone = current_book().zone
        except Refusal:
            zone = None  # No book is loaded yet. Staff can still sign in.
        with timezone.override(zone):
            return get_response(request)

    return respond
