"""A list's table. Unfold's own can edit and unfold its rows, and takes longer to draw than all the rest of the page."""

from collections.abc import Iterator
from datetime import date
from html import escape
from typing import Any

from django.contrib.admin.utils import lookup_field
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import Model
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import mark_safe
from unfold.templatetags.unfold_list import result_headers
from unfold.utils import display_for_field, display_for_value
from unfold.views import ChangeList


def list_table(changelist: ChangeList) -> dict[str, Any]:
    headers = list(result_headers(changelist))
    labels = [escape(str(header["text"])) for header in headers]
    rows = (f"<tr>{''.join(_cells(changelist, row, labels))}</tr>" for row in changelist.result_list)
    return {
        "cl": changelist,
        "result_headers": headers,
        "num_sorted_fields": sum(bool(header.get("sorted")) for header in headers),
        "rows": mark_safe("\n".join(rows)),
    }


def _cells(changelist: ChangeList, row: Model, labels: list[str]) -> Iterator[str]:
    tag = "th"
    for column, label in zip(changelist.list_display, labels, strict=True):
        text = conditional_escape(_shown(column, row, changelist.model_admin))
        if column in (changelist.list_display_links or ()):
            yield f'<{tag} data-label="{label}"><a href="{escape(changelist.url_for_result(row))}">{text}</a></{tag}>'
            tag = "td"
        else:
            yield f'<td data-label="{label}">{text}</td>'


def _shown(column: Any, row: Model, model_admin: Any) -> Any:
    blank = model_admin.get_empty_value_display()
    try:
        field, source, value = lookup_field(column, row, model_admin)
    except ObjectDoesNotExist:
        return blank
    blank = getattr(source, "empty_value_display", blank)
    if field is None or field.auto_created:
        return display_for_value(value, blank, getattr(source, "boolean", False))
    if isinstance(value, date):
        return format_html('<span class="whitespace-nowrap">{}</span>', display_for_field(value, field, blank))
    return display_for_field(value, field, blank)
