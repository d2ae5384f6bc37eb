from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from members.yearly_reads.queries import meters_to_read
from tariffs.common import menu
from tariffs.common.days import add_months
from tariffs.common.pages import page, render
from tariffs.queries import current_book, today

VIEW = "members.view_meter"

menu.add("Meters", "Yearly reads", icon="event_repeat", url_name="yearly_reads", permission=VIEW, order=60)


@page("meters/yearly-reads/", "yearly_reads", permission=VIEW)
def yearly_reads(request: HttpRequest) -> HttpResponse:
    rules = current_book().rules.on(today())
    rows = Paginator(meters_to_read(today()), 100).get_page(request.GET.get("page"))
    due = [(each, add_months(each.last_read, rules.reads.seasonal_months)) for each in rows]  # type: ignore[attr-defined]
    facts: dict[str, Any] = {"rules": rules.reads, "source": rules.source("reads.seasonal_months"), "today": today()}
    return render(request, "members/yearly_reads/list.html", title="Yearly reads", rows=rows, due=due, **facts)
