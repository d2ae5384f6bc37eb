"""The nightly job's steps, in order."""

from billing.agreements.review import review_agreements
from billing.bank_drafts.filing import make_draft_file, post_drafts
from billing.collections.nightly import collect
from billing.construction.review import review_advances
from billing.deposits.review import review_due_deposits
from billing.late_charges.operations import charge_late_bills
from billing.nightly.operations import Step
from billing.notices.tasks import deliver_notices
from billing.pole_attachments.invoicing import bill_pole_rent
from billing.pscr.reconciling import post_shares
from billing.purchases.settling import settle_purchases
from billing.runs.tasks import bill_due_accounts
from billing.service_orders.nightly import finish_due_moves
from members.checks.inactive import find_use_on_inactive_meters
from retail_access.leaving.exits import order_disconnections
from retail_access.switching.completion import complete_changes
from retail_access.telephone.operations import charge_manual_reads

# Until drafts are posted, members who have paid look as if they had not.
PAYMENTS = ("Draft payments",)

STEPS = (
    Step("Draft file", make_draft_file),
    Step("Draft payments", post_drafts),
    Step("Late charges", charge_late_bills, needs=PAYMENTS),  # Before billing, so that the night's bills show them.
    Step("Starts and stops", finish_due_moves),  # Before billing, so that a final bill has the stop's charges.
    Step("Supplier switches", complete_changes),
    Step("Meter telephone lines", charge_manual_reads),
    Step("Power cost shares", post_shares),
    Step("Generation sales", settle_purchases),  # Before billing, so that the night's bills show the credit.
    Step("Billing", bill_due_accounts),
    Step("Settlement agreements", review_agreements, needs=PAYMENTS),
    Step("Deposits", review_due_deposits),
    Step("Construction advances", review_advances),
    Step("Pole rent", bill_pole_rent),
    Step("Collections", collect, needs=PAYMENTS),
    Step("Inactive meters", find_use_on_inactive_meters),
    Step("Retail access disconnections", order_disconnections),  # After every step that raises disconnect orders.
    Step("Notices", deliver_notices),  # Last, so that it takes what every other step queued.
)
