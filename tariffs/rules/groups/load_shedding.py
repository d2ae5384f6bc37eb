from tariffs.rules.fields import Group, annual, count, days, flag


class LoadShedding(Group):
    title = "Load control and load shedding"

    longest_hours = count(
        "Longest time that a circuit is off, without notice to the Commission", "hours", least=1, most=24
    )
    daily_hours = count(
        "Most time that a circuit is off in any 24 hours, without that notice", "hours", least=1, most=24
    )
    turn_minutes = count("Usual length of a circuit's turn", "minutes", least=1, most=1440)
    rest_minutes = count("Time that a circuit is back on before it is proposed again", "minutes", most=1440)

    control_by_season = flag("Yearly control limits count by heating and cooling season, not by calendar year")
    cooling_from = annual("First day of the cooling season")
    heating_from = annual("First day of the heating season")
    cooling_hours = count("Most control in a cooling season, where limits count by season", "hours", least=1)
    options_by_24_hours = flag("The daily control limit of a schedule's option holds in any 24 hours")
    longest_control_days = days("A control period is taken for a mistyped date if it lasts over", least=1, most=366)
    over_limit_days = days("Control over a limit is counted on the home page for", least=1)
