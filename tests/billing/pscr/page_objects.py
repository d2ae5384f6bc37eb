from tests.support.pages import supplies


@supplies("pscr/.year")
def year(made):
    return 2016


@supplies("pscr/.month")
def month(made):
    return 12
