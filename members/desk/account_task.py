"""Tasks that a CSR starts from the account page."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from members.accounts.models import Account
from members.accounts.search import refresh_search
from tariffs.common.pages import page
from tariffs.common.task_page import Outcome, TaskPage

GROUPS = ("Payments", "Billing", "Service", "Meter", "Plans and deposits", "Collections", "Account")


class AccountTask(TaskPage):
    template = "members/desk/task.html"

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        """Whether the account page shows the button. The operation still checks its own rules."""
        return True

    @cached_property
    def account(self) -> Account:
        return get_object_or_404(Account.objects.select_related("member"), pk=self.kwargs["account_id"])

    def back_url(self) -> str:
        return self.account.get_absolute_url()

    def page_context(self) -> dict[str, Any]:
        return {"account": self.account}

    def carry_out(self, form: Any) -> Outcome:
        earlier = list(self.account.overrides.values_list("pk", flat=True))
        outcome = self.perform(form)
        refresh_search(self.account.member.accounts.values_list("pk", flat=True))
        waived = [f"You are waiving this: {row.rule}" for row in self.account.overrides.exclude(pk__in=earlier)]
        return replace(outcome, warnings=[*waived, *outcome.warnings])


@dataclass(frozen=True)
class _Listed:
    task: type[AccountTask]
    route: str
    permission: str
    group: str
    order: int


A = TypeVar("A", bound=type[AccountTask])
_listed: list[_Listed] = []


def account_task(route: str, name: str, *, permission: str, group: str = "", order: int = 50) -> Callable[[A], A]:
    """Serve a task under the account's page. With a `group`, the page has a button for it."""

    def register(task: A) -> A:
        if group:
            _listed.append(_Listed(task, route, permission, group, order))
        return page(f"accounts/<int:account_id>/{route}", name, permission=permission)(task)

    return register


def offered_tasks(user: User, account: Account, today: date) -> dict[str, list[tuple[str, str]]]:
    """The title and address of each task that this user can start, by group."""
    groups: dict[str, list[tuple[str, str]]] = {}
    url = account.get_absolute_url()
    for listed in sorted(_listed, key=lambda listed: (GROUPS.index(listed.group), listed.order)):
        if user.has_perm(listed.permission) and listed.task.is_offered(account, today):
            groups.setdefault(listed.group, []).append((listed.task.title, url + listed.route))
    return groups
