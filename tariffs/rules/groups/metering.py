from tariffs.rules.fields import Group, count, days, flag, months, number, percent


class Reads(Group):
    title = "Checks on readings"

    high_percent = percent("Daily use is high above this share of the account's usual use", most=100_000)
    low_percent = percent("Daily use is low below this share of the account's usual use")
    ignore_below_kwh = number("High and low use pass if they differ from the usual by less than", "kWh")
    history_days = days("High and low use are checked once an account's history covers")
    hold_zero_use = flag("Zero use is held where the account usually has some")
    inactive_kwh = number("Use on a meter with no service is an exception above", "kWh")
    seasonal_months = months("The cooperative reads a seasonal or annually billed meter at least every", least=1)
    seasonal_warning_days = days("Such a meter is listed for reading ahead of that by")
    gap_fill_minutes = count("A gap in interval data is filled if it lasts no more than", "minutes")
    register_tolerance_percent = percent("Intervals may differ from the register by")


class Estimates(Group):
    title = "Estimates"

    in_a_row = count("Estimated bills allowed in a row")
    recent_days = days("Recent use, for an estimate, means the last", least=1)


class MeterTests(Group):
    title = "Meter tests"

    months_between = months("A member may ask for a test once in")
    tolerance_percent = percent("The fee is refunded and bills are adjusted if the meter is fast by more than")


class NonStandardMeters(Group):
    title = "Non-standard meters"

    residential_only = flag("Offered on residential service only")
    incidents_allowed = count("Cases of unauthorized use, theft, fraud or threats that an applicant may have")
