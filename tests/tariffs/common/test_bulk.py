from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from hypothesis import given
from hypothesis import strategies as st

from members.accounts.models import Member
from tariffs.common.bulk import fetch
from tariffs.common.copy_csv import FORMAT, copy_csv, text_array
from tariffs.common.lookups import id_array

LIKE_SYNTAX = ["", r"\N", "\\.", "null", "NULL", "{}", "]\n[", "\n\\.\n", r"\u0041"]
AWKWARD = st.sampled_from(LIKE_SYNTAX) | st.text('nu\\\t\n\r\x1b"{,é ', max_size=4)
FIGURES = st.sampled_from([0, 7, Decimal("1E+2"), Decimal("-0.10"), Decimal("0E-8")])
COLUMNS = (AWKWARD, FIGURES, st.booleans(), st.just(date(2016, 12, 15)), st.lists(AWKWARD, max_size=2))


@pytest.mark.django_db
@given(st.lists(st.tuples(*(st.none() | column for column in COLUMNS)), max_size=3))
def test_copied_rows_come_back_as_they_were(rows):
    with connection.cursor() as cursor:
        cursor.execute("CREATE TEMP TABLE copied (a text, b numeric, c boolean, d date, e text[])")
        with cursor.copy(f"COPY copied FROM STDIN {FORMAT}") as copy:
            copy.write(copy_csv([(*cells, None if items is None else text_array(items)) for *cells, items in rows]))
        found = fetch("SELECT * FROM copied", [])
        cursor.execute("DROP TABLE copied")
    assert found == rows


def test_a_float_is_not_copied():
    with pytest.raises(TypeError, match="float"):
        copy_csv([(Decimal(1), 0.1)])


def test_ids_find_what_a_list_would(db):
    first, _ = (Member.objects.create(number=number, name="Sample") for number in "12")

    assert list(Member.objects.filter(pk__in=id_array([first.pk, 0]))) == [first]
    assert not Member.objects.filter(pk__in=id_array([]))
    assert Member.objects.exclude(pk__in=id_array([])).count() == 2
