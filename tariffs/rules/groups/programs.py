from tariffs.rules.fields import Group


class Generation(Group):
    title = "Members' generators"


class GreenPower(Group):
    title = "Green power"
