from tariffs.common import roles
from tariffs.common.roles import Role

VIEW = "billing.view_constructionjob"
QUOTE = "billing.add_constructionjob"
WORK = "billing.change_constructionjob"
TAKE = "billing.take_advance"
DECIDE = "billing.decide_advance_refund"

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant(QUOTE, to=(Role.CSR,))
roles.grant(WORK, to=(Role.CSR, Role.BILLING_CLERK))
roles.grant(TAKE, to=(Role.CSR, Role.CASHIER))
roles.grant(DECIDE, to=(Role.BILLING_CLERK,))
