from tariffs.rules.fields import Group


class Closing(Group):
    title = "Closing the month"
