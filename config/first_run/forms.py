from typing import Any

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm
from django.contrib.auth.models import User

from tariffs.books import BUNDLED, BookError, bundled, parse_book
from tariffs.books.files import MAX_BYTES


def _books() -> list[tuple[str, str]]:
    return [*((name, bundled(name).utility) for name in BUNDLED), ("file", "Our own, from a file")]


class BookForm(forms.Form):
    prefix = "book"

    choice = forms.ChoiceField(label="Bill under the rate book of", choices=_books, widget=forms.RadioSelect)
    file = forms.FileField(label="Rate-book file", required=False, help_text="YAML, for a book of your own.")

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        choice, file = data.get("choice"), data.get("file")
        if choice in BUNDLED and file:
            self.add_error("choice", "You chose both a bundled book and a file. Give one of them.")
        elif choice in BUNDLED:
            data["book"] = bundled(choice)
        elif file:
            try:
                data["book"] = parse_book(file.read(MAX_BYTES + 1), name=file.name)
            except BookError as error:
                self.add_error("file", forms.ValidationError(str(error).splitlines()))
        elif choice and "file" not in self.errors:
            self.add_error("file", "Choose the file of your rate book.")
        return data


class AdministratorForm(BaseUserCreationForm):
    class Meta:
        model = User
        fields = ("username", "email")
        help_texts = {"username": ""}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs.pop("autofocus")  # It is not the first field on the page.
        self.fields["password1"].help_text = "At least 12 characters, and not a common password."
        self.fields["password2"].label, self.fields["password2"].help_text = "Password again", ""
