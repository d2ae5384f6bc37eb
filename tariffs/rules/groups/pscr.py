from tariffs.rules.fields import Group


class Pscr(Group):
    title = "Power supply cost recovery"
