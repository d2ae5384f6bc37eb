from tariffs.rules.fields import Group, choice, clock, count, days, flag, months, number


class Office(Group):
    title = "Office hours"

    opens = clock("Regular hours start on business days at")
    closes = clock("Regular hours end at")


class Rates(Group):
    title = "Rates"

    months_between_changes = months("A member keeps a chosen rate for at least")
    second_approver = flag("A revision must be approved by someone who did not draft or edit it")
    hours_notice_days = days("New time-of-day hours take effect no sooner than this long after they are issued")
    low_use_kwh = number("A year-round business may take a seasonal schedule under (0 for no test)", "kWh a year")
    seasonal_home_kwh = number("A seasonal home may take a year-round schedule above (0 for no test)", "kWh a year")


class Service(Group):
    title = "Stopping and reconnecting service"

    stop_notice_days = count("Notice that a member gives to stop service", "business days", most=60)
    light_notice_days = days("Written notice to end a light once its minimum term is over")
    free_lamp_months = months("Each of a member's yard lights gets one free lamp in (0 for no limit)")
    old_debt_bars_start = flag("An applicant first pays, or agrees to pay, what is owed on their own closed accounts")
    fee_after_any_gap = flag("A premises' last occupant pays the reconnect fee however long service was stopped")
    gap_after_other_grounds = flag("Time disconnected for repairs, or on a ground other than nonpayment, is charged")
    gap_months = months("The same member pays for the time disconnected if reconnected within")
    gap_for_owner = flag("So does the property's owner, who applies after another member has stopped service")
    gap_charge = choice("For that time the member pays", minimum="The minimum charge", fixed="The fixed charges")
    gap_after_nonpayment = flag("That time is also charged after a shutoff for nonpayment")
    fee_for_return_trip = flag("The reconnect fee is charged for a return trip when the member was not ready")
    fee_for_after_hours = flag("Connecting or disconnecting after hours, on request, costs the reconnect fee")
    fee_per_meter = flag("A second meter reconnected with the main one pays its own fee")
