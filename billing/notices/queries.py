from collections.abc import Iterable

from django.db.models import QuerySet

from billing.notices.kinds import NoticeKind
from billing.notices.models import Notice


def notices_of(kind: NoticeKind, keys: Iterable[str | int]) -> QuerySet[Notice]:
    return Notice.objects.filter(kind=kind.code, key__in=[str(key) for key in keys])
