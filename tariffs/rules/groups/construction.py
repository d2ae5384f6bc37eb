from tariffs.rules.fields import Group, count, days, flag, money, months, number, percent


class Construction(Group):
    title = "Line extensions"

    quote_days = days("A quote can be accepted for", least=1)
    connection_charge = money("Connection charge for a new service")
    overhead_foot = money("Home or farm extension, overhead, a foot")
    underground_foot = money("Home or farm extension, underground, a foot")
    charge_right_of_way = flag("The applicant pays for right of way, clearing and permits")
    allowance_times = number("The cooperative finances a business's extension up to", "× its annual revenue", most=20)
    lighting_allowance_times = number("It finances street or special lighting up to", "× its revenue", most=20)
    charge_lighting_primary = flag("The applicant pays in full for a primary line to such lighting")
    charge_doubtful_loads = flag("A load of questionable permanence advances building and removal, less salvage")
    charge_subdivisions = flag("A subdivision's developer advances the estimated cost")
    subdivision_front_foot = money("New subdivision, a front foot")
    subdivision_trench_foot = money("New subdivision's unplatted land, a trench foot")
    platted_front_foot = money("Underground extension in an existing subdivision, a front foot")
    lateral_foot = money("Home's underground lateral, a trench foot")
    lateral_from_overhead = money("Added where a lateral leaves an overhead line")
    commercial_trench_foot = money("Commercial or industrial trench, a foot")
    commercial_kva = money("Commercial or industrial transformer on an underground system, a kVA")
    charge_parks = flag("A mobile home park's owner advances the estimated cost")
    park_trench_foot = money("Mobile home park trench, a foot")
    park_kva = money("Mobile home park transformer, a kVA")
    charge_cabinets = flag("The applicant pays a share of a primary switching cabinet")
    charge_difficulties = flag("The applicant pays for difficult or winter trenching")
    charge_replacement = flag("The applicant pays to have an overhead line put underground")
    replacement_foot = money("Added for replacing an overhead secondary service, a foot")
    charge_temporary = flag("Temporary service advances installing and removal, less salvage, and its use")
    moving_least_hours = number("Helping to move a building costs at least", "crew hours", most=100)
    moving_cancelled_percent = percent("Part of the charge that is kept when a move is cancelled or restudied")
    charge_relocation = flag("Whoever asks for a relocation advances its cost")
    charge_excess = flag("The applicant pays for excess cost that it asks for")
    unused_months = months("Billing may start on an unused extension after")


class Advances(Group):
    title = "Refunds of construction advances"

    per_service = money("Refund for each later permanent service on an extension")
    years = count("Those refunds run from payment for", "years", least=1, most=50)
    review_months = months("A business's allowance is revised on the revenue of its first", least=1)
    yearly_percent = percent("Yearly refund to a load of questionable permanence, of the advance or of revenue")
    doubtful_years = count("Those refunds run for", "years", least=1, most=50)
    balance_times = number("The balance is refunded if their revenue reaches", "× the advance", most=100)
    per_subdivision_home = money("Refund for each permanent home connected in a new subdivision")
    subdivision_years = count("Those refunds run from completion for", "years", least=1, most=50)
    frontage_years = count("Later applicants' frontage is refunded from completion for", "years", least=1, most=50)
