"""The reads and intervals of many meters, in two queries."""

import json
from collections import defaultdict
from collections.abc import Mapping
from datetime import date, timedelta
from functools import reduce
from operator import or_

from django.db.models import Q, TextField
from django.db.models.functions import Cast

from members.metering.models import IntervalDay, Read
from members.metering.series import Stored
from members.metering.values import Reading
from tariffs.common.lookups import id_array

# Few reads have `periods`. As JSON, it would have Django go over every row again.
_COLUMNS: tuple[str | Cast, ...] = (*Reading.__struct_fields__[:-1], Cast("periods", TextField()))


class MeterData:
    def __init__(self, since: Mapping[int, date], until: date) -> None:
        """Load each meter's data from its own date in `since` through `until`."""
        self.reads: dict[int, list[Reading]] = defaultdict(list)
        self.intervals: dict[int, dict[str, list[Stored]]] = {}
        by_date = defaultdict(list)
        for meter_id, day in since.items():
            by_date[day].append(meter_id)
        if not by_date:
            return
        meters = {day: id_array(ids) for day, ids in by_date.items()}

        wanted = reduce(or_, (Q(meter__in=ids, date__gte=day) for day, ids in meters.items()))
        reads = Read.objects.filter(wanted, date__lte=until).order_by("date")
        for row in reads.values_list("meter", *_COLUMNS):
            read = Reading(*row[1:])
            self.reads[row[0]].append(read._replace(periods=json.loads(row[-1])) if row[-1] else read)

        # Rows are by UTC day, which reaches a day either side of the local one.
        wanted = reduce(or_, (Q(meter__in=ids, day__gte=day - timedelta(1)) for day, ids in meters.items()))
        rows = IntervalDay.objects.filter(wanted, day__lte=until + timedelta(1)).order_by("day", "offset")
        for meter_id, flow, *stored in rows.values_list("meter", "flow", *Stored._fields):
            self.intervals.setdefault(meter_id, {}).setdefault(flow, []).append(Stored._make(stored))
