from tariffs.rules.fields import Group, annual, count, days, months, number, percent


class RetailAccess(Group):
    title = "Retail access"

    minimum_kw = number("A member needs a maximum demand of at least", "kW")
    demand_months = months("Maximum demand is the highest in this many billing months, with the present one", least=1)
    cap_percent = percent("Of the members in the capped band, no more may have a supplier than")
    cap_below_kw = number("The capped band runs from the least demand to just under", "kW")

    rescission_days = days("A member may rescind an enrollment for")
    lead_days = count("A switch or drop waits for a read that is at least this far off", "business days", most=60)

    # A pending switch shuts out every other supplier, so it may not be parked for years.
    furthest_months = months("A supplier may ask for a date this far ahead at most", least=1)
    stay_away_months = months("After leaving full service, a member may not return for")
    return_notice_days = days("Notice to return, counted from the next billing cycle")
    summer_from = annual("The summer rule covers returns from")
    summer_through = annual("The summer rule covers returns through")
    summer_notice_by = annual("A summer return needs notice by the preceding")
    stay_home_months = months("After returning, a member keeps full service for at least")
    stranded_cycles = count("Default service after a supplier fails or withdraws lasts", "billing cycles", least=1)
    line_out_cycles = count("Retail access may be ended once the meter's line is out for", "billing cycles", least=1)

    idempotency_days = days("A supplier's repeated API call gets its first answer for", least=1)

    secondary_loss_percent = percent("Losses that a supplier replaces, at secondary voltage")
    primary_loss_percent = percent("Losses that a supplier replaces, at primary voltage")
    substation_loss_percent = percent("Losses that a supplier replaces, at primary voltage at the substation")

    dispute_informal_days = count("Time to settle a supplier's dispute informally", "business days", most=60)
    dispute_meeting_days = count("Senior representatives then meet within", "business days", most=60)
    dispute_senior_days = days("Arbitration may be demanded once they have tried for")
