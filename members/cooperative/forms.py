from typing import Any

from django import forms

from members.cooperative.models import Cooperative
from members.cooperative.operations import LOGO_MEGABYTES


class CooperativeForm(forms.ModelForm):
    new_logo = forms.FileField(
        label="Logo",
        required=False,
        help_text=f"PNG, JPEG, GIF or WebP, up to {LOGO_MEGABYTES} MB.",
        widget=forms.FileInput(attrs={"accept": "image/png,image/jpeg,image/gif,image/webp"}),
    )
    remove_logo = forms.BooleanField(label="Remove the logo", required=False)

    class Meta:
        model = Cooperative
        fields = (
            *("name", "address", "city", "state", "zip"),
            *("phone", "website", "office_hours", "remit_to", "ways_to_pay"),
        )
        widgets = {"remit_to": forms.Textarea({"rows": 3}), "ways_to_pay": forms.Textarea({"rows": 4})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.logo:
            del self.fields["remove_logo"]

    def details(self) -> dict[str, str]:
        return {name: self.cleaned_data[name] for name in self.Meta.fields}

    def logo(self) -> bytes | None:
        """The new picture, empty to remove the logo, or None to keep it."""
        if upload := self.cleaned_data["new_logo"]:
            return upload.read(LOGO_MEGABYTES * 2**20 + 1)
        return b"" if self.cleaned_data.get("remove_logo") else None
