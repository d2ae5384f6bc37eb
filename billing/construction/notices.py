from billing.notices.kinds import declare

RECEIPT = declare("construction_receipt", "Construction receipt")
BALANCE_DUE = declare("construction_due", "Construction balance due")
REFUND = declare("construction_refund", "Construction refund")
EXPIRY = declare("construction_expiry", "End of construction refunds")
UNUSED = declare("construction_unused", "Billing of an unused extension")
