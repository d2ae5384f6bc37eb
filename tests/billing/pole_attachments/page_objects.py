from tests.billing.pole_attachments.support import contract
from tests.support.pages import supplies


@supplies("pole_contract_id")
def pole_contract(made):
    return contract().pk
