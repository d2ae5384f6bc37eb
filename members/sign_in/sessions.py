"""Sessions that end after a spell without activity. The row's expiry is the only clock."""

from collections.abc import Callable, Iterable
from datetime import datetime, timedelta

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.utils import timezone

View = Callable[[HttpRequest], HttpResponseBase]

RENEWALS = 30  # The most writes in one timeout: one a minute, when it is half an hour.


class SessionStore(db.SessionStore):
    expires: datetime | None = None
    ended = False

    def _get_session_from_db(self) -> Session | None:
        row = super()._get_session_from_db()  # type: ignore[misc]
        self.expires, self.ended = (row.expire_date, False) if row else (None, True)
        return row

    def due_for_renewal(self) -> bool:
        timeout = timedelta(seconds=settings.SESSION_COOKIE_AGE)
        return self.expires is not None and self.expires - timezone.now() < timeout - timeout / RENEWALS


def idle_timeout(get_response: View) -> View:
    """Put off the session's end while someone is working, and say so once it has come."""

    def respond(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        session = request.session
        assert isinstance(session, SessionStore)
        if session.ended and session.is_empty() and isinstance(response, HttpResponseRedirect):
            messages.info(request, "Your session has ended. Log in again to carry on.")
        elif session.due_for_renewal() and not _reloads_itself(response):
            session.modified = True
        return response

    return respond


def _reloads_itself(response: HttpResponseBase) -> bool:
    """A page that follows a job's progress is fetched whether or not anyone is at the desk."""
    return "Refresh" in response or (isinstance(response, HttpResponse) and b'http-equiv="refresh"' in response.content)


def end_sessions(user_ids: Iterable[int], *, keep: str | None = None) -> None:
    """Sign these users out everywhere but in the session `keep`."""
    ids = set(map(str, user_ids))
    live = Session.objects.filter(expire_date__gt=timezone.now())
    keys = [row.pk for row in live if row.pk != keep and row.get_decoded().get(SESSION_KEY) in ids]
    Session.objects.filter(pk__in=keys).delete()
