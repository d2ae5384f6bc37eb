from typing import Any

from django.contrib import admin
from django.utils.html import format_html


@admin.display(description="Account")
def account_link(row: Any) -> str:
    """A list's column, for rows that have an account."""
    return format_html('<a href="{}">{}</a>', row.account.get_absolute_url(), row.account)
