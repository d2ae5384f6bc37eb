from billing.bills.models import Line
from billing.ledger.verify import disagreements
from tests.builders import bill, open_account


def test_verify_finds_a_line_that_belongs_to_no_bill(thumb):
    bill(open_account(), "2016-12-15", 1000)
    assert disagreements() == []
    Line.objects.create(section_id=987_654_321, code="energy", amount=1)
    assert disagreements() == ["A line belongs to section 987654321, which does not exist."]
