from tariffs.rules.fields import Group, choice, days, flag, months, number


class Pscr(Group):
    title = "Power supply cost recovery"

    base = number("Power cost allowed for in base rates", "dollars a kWh", most=1)
    kwh_basis = choice("Power cost is divided by", bought="The kWh bought and generated", sold="The kWh sold")
    step_mills = number("Power cost counts in full steps of (0 for no steps)", "mills a kWh", most=10)
    loss_multiplier = number("Power cost is raised for line losses to", "× itself", most=2)
    rounding_mills = number("The factor is rounded to the nearest (0 for 0.001)", "mills a kWh", most=10)
    statement_required = flag("A statement is filed for each month")
    statement_days = days("After the month ends, the statement is due within", most=365)
    reconcile_months = months("After the year ends, it is reconciled within", least=1)
    settled_by = choice(
        "An over- or under-recovery is settled by", bills="A refund or surcharge", factor="The next year's factor"
    )
    warning_days = days("The home page warns ahead of either date by", most=365)
