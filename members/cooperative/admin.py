from base64 import b64encode
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.urls import reverse

from members.cooperative.forms import CooperativeForm
from members.cooperative.models import Cooperative
from members.cooperative.operations import describe_cooperative
from members.cooperative.queries import changes, cooperative, identity
from members.desk.probes import home_probe
from members.desk.registry import Flag, home_flags
from tariffs.common import menu
from tariffs.common.pages import page
from tariffs.common.task_page import Outcome, TaskPage

PERMISSION = "members.change_cooperative"

menu.add("Office", "Our cooperative", icon="storefront", url_name="cooperative", permission=PERMISSION, order=10)


@page("cooperative/", "cooperative", permission=PERMISSION)
class CooperativePage(TaskPage):
    title = "Our cooperative"
    intro = "These details appear on every bill, including earlier bills that are printed again."
    confirm_label = "Save"
    previews = False
    form_class = CooperativeForm
    template = "members/cooperative/settings.html"

    def form_arguments(self) -> dict[str, Any]:
        return {"instance": cooperative()}

    def page_context(self) -> dict[str, Any]:
        shown = identity()
        return {"identity": shown, "logo": b64encode(shown.logo).decode(), "changes": changes(limit=20)}

    def perform(self, form: CooperativeForm) -> Outcome:
        describe_cooperative(logo=form.logo(), **form.details())
        return Outcome("The cooperative's details are saved.", next_url=reverse("admin:cooperative"))


_has_address = home_probe(lambda today: Cooperative.objects.exclude(address=""))


@home_flags(permission=PERMISSION, order=10)
def unset_address(today: date) -> Iterator[Flag]:
    if not _has_address(today):
        text = "Enter the cooperative's address. Until then, bills do not say where to send a payment."
        yield Flag(text, url=reverse("admin:cooperative"))
