from tariffs.rules.fields import Group


class Construction(Group):
    title = "Line extensions"


class Advances(Group):
    title = "Refunds of construction advances"
