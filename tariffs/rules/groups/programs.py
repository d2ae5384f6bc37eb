from tariffs.rules.fields import Group, choice, count, months, number, percent


class Generation(Group):
    title = "Members' generators"

    small_kw = number("Net metering: a small site has at most", "kW")
    medium_kw = number("Net metering: a medium site has at most", "kW")
    large_kw = number("Net metering: a large site has at most", "kW")
    small_percent = percent("Small sites' share of last year's peak")
    medium_percent = percent("Medium sites' share of last year's peak")
    large_percent = percent("Large sites' share of last year's peak")
    review_fee_above_kw = number("The interconnection review fee is for sites above", "kW")
    sizing_months = months("A generator is sized against the use of the last", least=1)
    assured_months = months("A member may stay in net metering for at least")
    review_days = count("An application is overdue without a decision after", "business days")
    build_months = months("An approved application is overdue without a connection after", least=1)

    buyer = choice("A generator's output is sold to", cooperative="The cooperative", wholesaler="Its power supplier")
    standard_below_kw = number("Standard terms of sale are for generators under", "kW")
    charge_mills = number("Administrative charge on each kWh sold", "mills", most=1000)
    capacity_hours = count("Capacity is the kWh sold divided by", "hours", least=1)
    capacity_contract_months = months("A contract to sell capacity runs for at least")
    weekly_peaks = count("Weekly system peaks in a month that capacity must meet", least=1, most=5)


class GreenPower(Group):
    title = "Green power"

    block_kwh = count("A block is", "kWh", least=1)
    most_per_block = number("Certificates for a block may cost at most", "dollars")
    cover_months = months("Certificates on hand must cover every block for", least=1)
    notice_days = count("Notice to start or stop", "business days", most=20)
