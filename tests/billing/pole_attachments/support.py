from billing.pole_attachments.operations import sign_contract
from members.accounts.models import Member
from tests.builders import day


def contract(start="2017-01-01", on="2017-01-01", **terms):
    usual = {
        "company": Member(name="Sample Cable"),
        "mailing": {"address": "1 Example Plaza", "city": "Lansing", "state": "MI", "zip": "48901"},
        "reference": "C-1",
        "signed": day("2016-12-01"),
        "has_rights_of_way": True,
        "poles": 1240,
        "due_days": 30,
    }
    return sign_contract(**usual | terms, start=day(start), on=day(on), by=None)[0]
