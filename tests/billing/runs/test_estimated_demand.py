from tests.builders import bill, intervals, open_account, set_figure


def test_a_month_without_intervals_takes_its_on_peak_demand_from_recent_use(cherryland):
    set_figure("pscr", 0, "2022-08-01", months=2)
    account = open_account("LPTOD", start="2022-07-21", opening=None, residential=False, phases=3, transformer_kva=500)
    intervals(account, "2022-07-21", "2022-08-21", lambda at: 60 if at.hour == 3 else 40)
    bill(account, "2022-08-21")

    section = bill(account, "2022-09-24").sections.get()

    assert (section.estimated, section.kw, section.on_peak_kw) == (True, 60, 40)
