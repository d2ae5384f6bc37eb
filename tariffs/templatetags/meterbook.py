from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from django import template

from tariffs.common import charts, days, list_table, menu, money

register = template.Library()


def _blank_if_missing(write: Callable[[Any], str]) -> Callable[[Any], str]:
    return lambda value: "" if value is None or value == "" else write(value)


register.filter("dollars", _blank_if_missing(money.dollars))
register.filter("price", _blank_if_missing(money.price))
register.filter("figure", _blank_if_missing(lambda value: money.figure(Decimal(value))))
register.filter("day", _blank_if_missing(days.written))


@register.inclusion_tag("kit/bars.html")
def bar_chart(bars: Sequence[charts.Bar], unit: str = "") -> dict[str, Any]:
    return {"bars": list(zip(bars, charts.heights(bars), strict=True)), "unit": unit}


register.inclusion_tag("kit/list_table.html")(list_table.list_table)
register.simple_tag(menu.drawn, name="menu")
