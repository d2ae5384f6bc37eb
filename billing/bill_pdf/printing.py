from io import BytesIO

from billing.bill_pdf.contents import statements
from billing.bill_pdf.layout import bill_pages
from billing.bills.models import Bill
from billing.paper.document import write_pdf
from billing.paper.wording import Wording
from members.cooperative.queries import identity


def bill_wording() -> Wording:
    return Wording("billing/bill_pdf/wording.txt")


def bill_pdf(bill: Bill) -> bytes:
    sender, out, [statement] = identity(), BytesIO(), statements([bill.pk])
    write_pdf(bill_pages(statement, sender, bill_wording()), out, title=str(bill), sender=sender)
    return out.getvalue()
