"""Tasks that concern one of an account's services."""

from datetime import date
from typing import Any, ClassVar

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils.functional import cached_property

from members.accounts.models import Account
from members.accounts.queries import open_services
from members.desk.account_task import AccountTask
from members.desk.probes import Probe, account_probe
from members.desk.services import Summary, summaries
from members.services.models import Service
from tariffs.common.pages import render
from tariffs.queries import today


class ServiceTask(AccountTask):
    """Asks which service first, unless only one will do or `?service=` names it."""

    _has_services: ClassVar[Probe]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls._has_services = account_probe(cls.services)

    @classmethod
    def services(cls, account: Account, today: date) -> QuerySet[Service]:
        """This is a probe (see probes.py), so it must run no query of its own."""
        return open_services(account, today)

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return cls._has_services(account, today)

    @cached_property
    def choices(self) -> list[Summary]:
        return summaries(self.services(self.account, today()), today())

    @cached_property
    def chosen(self) -> Summary | None:
        named = self.request.GET.get("service")
        matches = [one for one in self.choices if named in (None, str(one.service.pk))]
        return matches[0] if len(matches) == 1 else None

    @property
    def service(self) -> Service:
        assert self.chosen
        return self.chosen.service

    def page_context(self) -> dict[str, Any]:
        return {**super().page_context(), "service_name": self.chosen.name if self.chosen else ""}

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if self.chosen:
            return super().dispatch(request, *args, **kwargs)
        template = "members/desk/choose_service.html"
        return render(request, template, title=self.title, account=self.account, choices=self.choices)
