from io import BytesIO

import pdfplumber
import pytest
import time_machine
from django.urls import reverse

from billing.construction import kinds
from billing.construction.models import ConstructionJob
from tariffs.common.roles import Role
from tests.billing.construction.scene import SITE, built, new_service, owed
from tests.builders import assert_books_agree, bill, open_account, set_figure
from tests.support.staff import confirm, review, signed_in

pytestmark = pytest.mark.usefixtures("thumb")
ADDRESS = {f"site_{name}": value for name, value in SITE.items()}


def url(name, *arguments):
    return reverse(f"admin:{name}", args=arguments)


@time_machine.travel("2016-12-20 12:00")
def test_from_a_new_applicants_quote_to_a_refund():
    csr, clerk, name = signed_in(Role.CSR), signed_in(Role.BILLING_CLERK), "Sample <b>Builder</b>"
    neighbor = new_service("2016-12-20").account
    new = f"{url('quote_new_applicant')}?kind=home"
    assert "nothing to quote" in review(csr, new, applicant=name, connections=0, **ADDRESS).text
    assert "overhead_feet" in review(csr, new, applicant=name, overhead_feet="-5", **ADDRESS).context["form"].errors
    confirm(csr, new, applicant=name, overhead_feet="1,000", **ADDRESS)
    job = ConstructionJob.objects.get()
    assert job.account is None
    assert confirm(csr, url("revise_quote", job.pk), overhead_feet="900")["To pay"].startswith("$5,050.00")
    with pdfplumber.open(BytesIO(csr.get(url("construction_quote_pdf", job.pk)).content)) as pdf:
        [text] = [page.extract_text() for page in pdf.pages]
    assert all(part in text for part in (name, "900 ft at $5.50", "Thumb, Sheet C-10.00", "$5,050.00"))

    assert confirm(csr, url("accept_quote", job.pk), reference="101")["Held as refundable"] == "$4,950.00"
    confirm(csr, url("complete_job", job.pk))
    job.refresh_from_db()
    page = csr.get(job.account.get_absolute_url()).text
    assert "$4,950.00 still refundable" in page
    assert name not in page + csr.get(job.get_absolute_url()).text
    confirm(csr, url("start_job_service", job.pk), schedule="A", read_day=15, meter="N1", opening="0", day="2016-12-20")
    assert job.connections.get().service.premises.address == SITE["address"]

    assert "$500.00" in confirm(csr, url("attach_job_service", job.pk), account=neighbor.number)["Refund to decide"]
    assert "New service at" in clerk.get(url("construction_refunds")).text
    effects = confirm(clerk, url("approve_advance_refund", job.refunds.get().pk))
    assert effects["Balance afterwards"] == "$500.00 in credit"
    assert_books_agree()


@time_machine.travel("2016-12-20 12:00")
def test_every_kind_can_be_quoted_with_only_its_own_fields():
    csr, account = signed_in(Role.CSR), open_account()
    first = built(kinds.PLATTED, front_feet=500, own_front_feet=100)
    for kind in kinds.KINDS.values():
        needed = {name: "request" if name == "why" else "100" for name in kind.needs}
        needed |= {"cost": "900"} if "cost" in kind.facts else {}
        preview = review(csr, f"{url('quote_construction', account.pk)}?kind={kind.code}", extends=first.pk, **needed)
        assert "Thumb, Sheet" in preview.text, kind.code
        assert ("kva" in preview.context["form"].fields) == (kind.code in ("commercial", "park"))


def test_true_up_and_billing_an_unused_extension():
    move, line = built(kinds.MOVING, cost=500, crew_hour=240), built(kinds.HOME, connections=1)
    with time_machine.travel("2017-01-15 18:00"):
        csr = signed_in(Role.CSR)
        assert confirm(csr, url("settle_job", move.pk), cost="650")["Owed on the job"] == "$150.00"
        assert all(text in csr.get("/admin/").text for text in ("Unused extensions", "Jobs with money owed"))
        confirm(csr, url("take_job_balance", move.pk))
        assert owed(move) == "0.00"
        assert "Start billing" in csr.get(line.get_absolute_url()).text
        confirm(csr, url("bill_unused_extension", line.pk), schedule="A", read_day=15, meter="N1", opening="0")
    set_figure("pscr", 0, "2017-01-01", 2)
    first = bill(line.account, "2017-02-15", 0)
    assert (first.kwh, first.other_charges) == (0, 0)
    assert first.total > 0
