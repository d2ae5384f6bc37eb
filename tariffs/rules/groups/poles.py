from tariffs.rules.fields import Group, money


class Poles(Group):
    title = "Pole attachments"

    yearly_rent = money("Rent for one pole for a year")
