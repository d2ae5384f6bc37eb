from concurrent.futures import ThreadPoolExecutor

import pytest
from django.contrib.auth.models import Group
from django.db import connection
from django.db.models import Count, Max, Q

from members.accounts.models import Member
from tariffs.common.compiled import compiled, totals

pytestmark = pytest.mark.django_db


def test_sql_is_written_once_and_the_rows_are_always_fresh():
    written = []

    @compiled
    def named(ids, start):
        written.append(start)
        return Member.objects.filter(pk__in=ids, name__startswith=start).order_by("pk")

    first, second = (Member.objects.create(number=name, name=f"Sample {name}") for name in "AB")
    assert named([first.pk], "Sample") == [first]
    assert named([second.pk, None, first.pk], "Sample") == [first, second]
    assert named([], "Sample") == named([first.pk], "%") == []
    Member.objects.filter(pk=first.pk).update(name="Sample C")
    assert [member.name for member in named((first.pk,), "Sample")] == ["Sample C"]
    assert written == ["Sample", "%"]


def test_totals_one_id_and_a_query_that_can_find_nothing():
    summed = compiled(lambda: totals(Group.objects.filter(name__startswith="Sample"), Count("*"), Max("name")))
    assert summed() == [(0, None)]
    groups = [Group.objects.create(name=f"Sample {name}") for name in "AB"]
    assert summed() == [(2, "Sample B")]
    one = compiled(lambda pk: Group.objects.filter(Q(pk=pk) | Q(pk=pk, name="")))
    assert [one(pk) for pk in (groups[1].pk, groups[0].pk, 10**30)] == [[groups[1]], [groups[0]], []]
    assert compiled(lambda: Group.objects.filter(name__in=[]))() == []
    with pytest.raises(AssertionError, match="only as a value"):
        compiled(lambda pk: Group.objects.filter(pk=pk - 1))(5)


def test_each_thread_uses_its_own_connection():
    uncommitted = Group.objects.create(name="Sample")
    one = compiled(lambda pk: Group.objects.filter(pk=pk))

    def elsewhere():
        try:
            return one(uncommitted.pk)
        finally:
            connection.close()

    assert one(uncommitted.pk) == [uncommitted]
    with ThreadPoolExecutor() as pool:
        assert pool.submit(elsewhere).result() == []
