"""A short form that shows its effect before it is confirmed.

The preview is the operation itself, rolled back, so the two cannot disagree.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar
from uuid import UUID, uuid4

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views import View

from tariffs.common.errors import Refusal
from tariffs.common.models import Submission
from tariffs.common.pages import render, staff


@dataclass(frozen=True)
class Outcome:
    """What a task did. `effects` and `warnings` are its preview, so they must not hold new ids or the time."""

    message: str
    effects: Sequence[tuple[str, str]] = ()
    warnings: Sequence[str] = ()
    next_url: str = ""
    template: str = ""
    context: dict[str, Any] = field(default_factory=dict)


class TaskPage(View):
    title = ""
    intro = ""
    confirm_label = "Confirm"
    previews: ClassVar[bool] = True
    form_class: ClassVar[type[forms.BaseForm]] = forms.Form
    template = "kit/task.html"
    back_to = "index"  # The page to return to. For one that takes arguments, override `back_url`.

    @property
    def user(self) -> User:
        return staff(self.request)

    def perform(self, form: Any) -> Outcome:
        """Call one operation with the valid form's data. It runs in a transaction."""
        raise NotImplementedError

    def form_arguments(self) -> dict[str, Any]:
        return {}

    def page_context(self) -> dict[str, Any]:
        return {}

    def back_url(self) -> str:
        return reverse(f"admin:{self.back_to}")

    def carry_out(self, form: Any) -> Outcome:
        return self.perform(form)

    def get(self, request: HttpRequest, **arguments: Any) -> HttpResponse:
        return self._show(self.form_class(**self.form_arguments()), uuid4())

    def post(self, request: HttpRequest, **arguments: Any) -> HttpResponse:
        token = self._token()
        if Submission.objects.filter(token=token).exists():
            return self._already_done()
        form = self.form_class(request.POST, request.FILES, **self.form_arguments())
        if not form.is_valid():
            return self._show(form, token)
        try:
            with transaction.atomic():
                if not Submission.objects.get_or_create(token=token)[1]:
                    return self._already_done()
                outcome = self.carry_out(form)
                seen = self._digest(form, outcome)
                confirmed = not self.previews or request.POST.get("confirm") == seen
                transaction.set_rollback(not confirmed)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
            return self._show(form, token)
        if not confirmed:
            return self._show(form, token, outcome=outcome, seen=seen, changed="confirm" in request.POST)
        messages.success(request, outcome.message)
        return redirect(outcome.next_url or self.back_url())

    def _token(self) -> UUID:
        try:
            return UUID(self.request.POST.get("token", ""))
        except ValueError:
            return uuid4()

    def _digest(self, form: forms.BaseForm, outcome: Outcome) -> str:
        """Confirming holds only for the entries and the effect that the user was shown."""
        shown = ([field.data or "" for field in form], list(outcome.effects), list(outcome.warnings))
        return hashlib.sha256(repr(shown).encode()).hexdigest()

    def _already_done(self) -> HttpResponse:
        messages.info(self.request, "That was already done; it was not done again.")
        return redirect(self.back_url())

    def _show(self, form: forms.BaseForm, token: UUID, **preview: Any) -> HttpResponse:
        context = {"task": self, "form": form, "token": token, **preview, **self.page_context()}
        return render(self.request, self.template, title=self.title, **context)
