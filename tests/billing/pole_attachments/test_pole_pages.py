from datetime import timedelta

from django.urls import reverse

from billing.pole_attachments.models import PoleContract
from tariffs.common.roles import Role
from tariffs.queries import today
from tests.builders import open_account
from tests.support.staff import confirm, review, signed_in


def test_a_clerk_enters_a_contract_corrects_its_count_files_it_and_ends_it(thumb):
    clerk, start = signed_in(Role.BILLING_CLERK), today() - timedelta(3)
    terms = {"reference": "C-9", "signed": start, "start": start, "poles": "1,000", "has_rights_of_way": True}
    company = {"name": "<b>Sample</b> Fiber", "address": "2 Example Rd", "city": "Ubly", "state": "MI", "zip": "48475"}
    effects = confirm(clerk, reverse("admin:new_pole_contract"), **terms, **company, delivery="paper")
    assert "1,000 poles at $3.74: $3,740.00" in str(effects)
    contract = PoleContract.objects.get()
    assert "Pole contracts to file" in clerk.get("/admin/").text
    assert "&lt;b&gt;Sample" in clerk.get(reverse("admin:pole_contracts")).text
    assert "pole rent under contract C-9" in clerk.get(contract.account.get_absolute_url()).text

    effects = confirm(clerk, reverse("admin:count_poles", args=[contract.pk]), day=start, poles="100")
    assert "-$3,740.00" in effects.values()
    assert review(clerk, reverse("admin:change_pole_terms", args=[contract.pk]), filed=today()).status_code == 302
    assert "Pole contracts to file" not in clerk.get("/admin/").text
    assert confirm(clerk, reverse("admin:end_pole_contract", args=[contract.pk])) == {"Next invoice": "None"}
    assert "$374.00" in clerk.get(contract.get_absolute_url()).text

    member = open_account("GS", residential=False)
    confirm(clerk, reverse("admin:add_pole_contract", args=[member.pk]), **terms)
    assert member.member.accounts.count() == 2
