from tariffs.common.roles import Role, grant

VIEW = "billing.view_powercost"
ENTER = "billing.change_powercost"
FILE = "billing.add_pscrfiling"
RECONCILE = "billing.add_reconciliation"

grant(VIEW, ENTER, FILE, to=(Role.BILLING_CLERK, Role.RATE_ANALYST))
grant(RECONCILE)
