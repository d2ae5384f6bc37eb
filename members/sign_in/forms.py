from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.models import User
from django.http import HttpRequest
from unfold.widgets import UnfoldAdminPasswordWidget, UnfoldAdminTextInputWidget

from members.sign_in.lockout import code_is_right
from members.sign_in.operations import prove_phone
from members.sign_in.queries import has_two_step
from tariffs.common.errors import Refusal

WRONG_CODE = "That code is wrong, or has been used already."


class CodeField(forms.CharField):
    def __init__(self, *, autofocus: bool = False, **options: Any) -> None:
        attributes = {"autocomplete": "one-time-code", "autocapitalize": "none", "autofocus": autofocus}
        super().__init__(max_length=20, widget=UnfoldAdminTextInputWidget(attributes), **options)

    def prepare_value(self, value: Any) -> str:
        return ""

    def clean(self, value: Any) -> str:
        return "".join(super().clean(value).replace("-", "").lower().split())


class ProofForm(forms.Form):
    def __init__(self, request: HttpRequest, user: User) -> None:
        super().__init__(request.POST if request.method == "POST" else None, label_suffix="")
        self.request, self.user = request, user


class CodeForm(ProofForm):
    code = CodeField(label="Code", autofocus=True, help_text="From your authenticator app, or a recovery code.")

    def clean_code(self) -> str:
        if not code_is_right(self.request, self.user, self.cleaned_data["code"]):
            raise forms.ValidationError(WRONG_CODE)
        return ""


class PhoneForm(ProofForm):
    """Someone who is signed in proves again who they are, so that an unattended desk cannot add a phone."""

    code = CodeField(label="The code that the app now shows")

    def __init__(self, request: HttpRequest, user: User, *, key: str) -> None:
        super().__init__(request, user)
        self.key = key
        if has_two_step(user):
            self.fields["old_code"] = CodeField(label="A code from the old phone, or a recovery code")
        elif request.user.is_authenticated:
            widget = UnfoldAdminPasswordWidget({"autocomplete": "current-password"})
            self.fields["password"] = forms.CharField(label="Your password", strip=False, widget=widget)

    def clean_code(self) -> str:
        try:
            self.phone = prove_phone(key=self.key, code=self.cleaned_data["code"])
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        return ""

    def clean(self) -> None:
        if self.errors:
            return  # A slip in the new code must not use up a recovery code.
        data = self.cleaned_data
        if "old_code" in data and not code_is_right(self.request, self.user, data["old_code"]):
            self.add_error("old_code", WRONG_CODE)
        if "password" in data and not authenticate(
            self.request, username=self.user.username, password=data["password"]
        ):
            self.add_error("password", "That is not your password.")
