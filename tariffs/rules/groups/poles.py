from tariffs.rules.fields import Group


class Poles(Group):
    title = "Pole attachments"
