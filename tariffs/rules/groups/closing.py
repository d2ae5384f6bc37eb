from tariffs.rules.fields import Group, counts


class Closing(Group):
    title = "Closing the month"

    aging_days = counts("The columns of an aging end at", "days past due")
