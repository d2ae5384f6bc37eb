from billing.notices.kinds import declare

STATEMENT = declare("purchase_statement", "Statement of energy sold")
