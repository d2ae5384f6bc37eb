"""What an administrator does about other people's sign-ins."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from members.sign_in import operations
from members.sign_in.queries import two_step_required, without_two_step
from tariffs.common.task_page import Outcome, TaskPage

PERMISSION = "auth.change_user"


class AdministratorTask(TaskPage):
    previews = False

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not request.user.has_perm(PERMISSION):
            raise PermissionDenied
        return super().dispatch(request, *args, **kwargs)


class RulesForm(forms.Form):
    required = forms.BooleanField(label="Require two-step sign-in of everyone", required=False)


class Rules(AdministratorTask):
    title = "Sign-in rules"
    intro = "If you require it, anyone without it is signed out now, and sets it up after their next password."
    confirm_label = "Save"
    form_class = RulesForm
    back_to = "auth_user_changelist"
    template = "members/sign_in/rules.html"

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {"required": two_step_required()}}

    def page_context(self) -> dict[str, Any]:
        return {"without": without_two_step().order_by("username")}

    def perform(self, form: RulesForm) -> Outcome:
        required = form.cleaned_data["required"]
        operations.require_two_step(required=required, by=self.user)
        return Outcome(f"Two-step sign-in is {'required of everyone' if required else 'optional'}.")


class UserTask(AdministratorTask):
    template = "members/sign_in/user_task.html"

    @cached_property
    def subject(self) -> User:
        return get_object_or_404(User, pk=self.kwargs["user_id"])

    def page_context(self) -> dict[str, Any]:
        return {"subject": self.subject}

    def back_url(self) -> str:
        return reverse("admin:auth_user_change", args=[self.kwargs["user_id"]])


class Unlock(UserTask):
    title = "Unlock a user"
    intro = "Their failed sign-ins are forgotten, and they can try again at once."
    confirm_label = "Unlock"

    def perform(self, form: forms.Form) -> Outcome:
        operations.unlock(user=self.subject, by=self.user)
        return Outcome(f"{self.subject.username} can sign in again.")


class ResetTwoStep(UserTask):
    title = "Reset two-step sign-in"
    intro = (
        "Their phone and recovery codes stop working, and they are signed out. Their password alone then lets them "
        "in to set up a new phone, so be sure who is asking."
    )
    confirm_label = "Reset"

    def perform(self, form: forms.Form) -> Outcome:
        operations.reset_two_step(user=self.subject, by=self.user)
        return Outcome(f"{self.subject.username} can set up a new phone after signing in.")
