"""Every service rule, by subject. A rule's key is its group's name here and its own: `billing.due_days`."""

from typing import Any, get_type_hints

from tariffs.rules.fields import Group, Rule
from tariffs.rules.groups.billing import BackBilling, Billing, Budget, LateCharges, PreferredDueDate
from tariffs.rules.groups.closing import Closing
from tariffs.rules.groups.collections import Collections, Protections, Shutoff
from tariffs.rules.groups.construction import Advances, Construction
from tariffs.rules.groups.deposits import Agreements, Deposits, ResidentialDeposits, UnclaimedDeposits
from tariffs.rules.groups.load_shedding import LoadShedding
from tariffs.rules.groups.metering import Estimates, MeterTests, NonStandardMeters, Reads
from tariffs.rules.groups.notices import Notices
from tariffs.rules.groups.poles import Poles
from tariffs.rules.groups.programs import Generation, GreenPower
from tariffs.rules.groups.pscr import Pscr
from tariffs.rules.groups.retail_access import RetailAccess
from tariffs.rules.groups.service import Office, Rates, Service


class Groups:
    """In the order of the admin page."""

    billing: Billing
    late_charges: LateCharges
    preferred_due_date: PreferredDueDate
    budget: Budget
    back_billing: BackBilling
    rates: Rates
    office: Office
    notices: Notices
    service: Service
    reads: Reads
    estimates: Estimates
    meter_tests: MeterTests
    non_standard_meters: NonStandardMeters
    deposits: Deposits
    residential_deposits: ResidentialDeposits
    unclaimed_deposits: UnclaimedDeposits
    agreements: Agreements
    collections: Collections
    shutoff: Shutoff
    protections: Protections
    retail_access: RetailAccess
    construction: Construction
    advances: Advances
    generation: Generation
    green_power: GreenPower
    poles: Poles
    load_shedding: LoadShedding
    pscr: Pscr
    closing: Closing


GROUPS: dict[str, type[Group]] = get_type_hints(Groups)
RULES: dict[str, Rule[Any]] = {
    f"{key}.{name}": rule
    for key, group in GROUPS.items()
    for name, rule in vars(group).items()
    if isinstance(rule, Rule)
}
