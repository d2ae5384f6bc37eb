from tariffs.rules.fields import Group


class LoadShedding(Group):
    title = "Load shedding"
