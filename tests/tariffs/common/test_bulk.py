from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from hypothesis import given
from hypothesis import strategies as st

from members.accounts.models import Member
from tariffs.common.bulk import fetch
from tariffs.common.copy_text import copy_text
from tariffs.common.lookups import id_array

AWKWARD = st.sampled_from(["", r"\N", "\\.", "None", "NULL", "{}"]) | st.text('a\\\t\n\r"{,é ', max_size=4)
FIGURES = st.sampled_from([0, 7, Decimal("1E+2"), Decimal("-0.10"), Decimal("0E-8")])
COLUMNS = (AWKWARD, FIGURES, st.booleans(), st.just(date(2016, 12, 15)), st.lists(st.none() | AWKWARD, max_size=2))


@pytest.mark.django_db
@given(st.lists(st.tuples(*(st.none() | column for column in COLUMNS)), max_size=3))
def test_copied_rows_come_back_as_they_were(rows):
    with connection.cursor() as cursor:
        cursor.execute("CREATE TEMP TABLE copied (a text, b numeric, c boolean, d date, e text[])")
        with cursor.copy("COPY copied FROM STDIN") as copy:
            copy.write(copy_text(rows))
        found = fetch("SELECT * FROM copied", [])
        cursor.execute("DROP TABLE copied")
    assert found == rows


def test_a_float_is_not_copied():
    with pytest.raises(TypeError, match="float"):
        copy_text([(Decimal(1),), (0.1,)])


def test_ids_find_what_a_list_would(db):
    first, _ = (Member.objects.create(number=number, name="Sample") for number in "12")

    assert list(Member.objects.filter(pk__in=id_array([first.pk, 0]))) == [first]
    assert not Member.objects.filter(pk__in=id_array([]))
    assert Member.objects.exclude(pk__in=id_array([])).count() == 2
