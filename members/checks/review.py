"""Measure services under the clerks' decisions so far, and keep the exception queue in step with the data."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta

from django.db.models import Q

from members.checks.models import DOUBTFUL, UNSETTLED, ReadException, Status
from members.checks.plausible import find_implausible
from members.metering.measure import Measurement
from members.metering.values import Fault, Measured, Problem, Waiting
from tariffs.common.lookups import id_array

_ONE_DAY = timedelta(1)
_DECISIONS = (Status.ACCEPTED, Status.ESTIMATED)


class Review:
    def __init__(self, service_ids: Iterable[int], since: date, on: date) -> None:
        self.on = on
        self._known: dict[int | None, list[ReadException]] = defaultdict(list)
        relevant = Q(day__gte=since) | Q(status__in=UNSETTLED)
        for exception in ReadException.objects.filter(relevant, service__in=id_array(service_ids)).order_by("pk"):
            self._known[exception.service_id].append(exception)
        self._raised: dict[int, ReadException] = {}
        self._cleared: list[int] = []

    def measure(self, measurement: Measurement) -> Measured | None:
        """Raises `Fault` for data that needs a clerk, and `Waiting` for data that has not come."""
        service_id, window = measurement.profile.service.id, measurement.measurer.window
        known = self._known.get(service_id, [])
        unsettled = next((each for each in known if each.status in UNSETTLED), None) if known else None
        # A rebill measures periods that come before the one in question.
        is_later = unsettled and unsettled.start > max(measurement.start, measurement.read_date - _ONE_DAY - window)
        measurement.awaiting_reread = bool(unsettled and unsettled.status == Status.REREAD and not is_later)
        decisions = _apply_decisions(measurement, known) if known else {}
        try:
            measured = _checked(measurement, decisions)
        except Fault as fault:
            if measurement.awaiting_reread and fault.problem in (Problem.NO_READING, Problem.GAP):
                raise Waiting(str(fault)) from fault
            if not (unsettled and unsettled.detail == str(fault) and unsettled.start == measurement.start):
                self._clear(unsettled)
                self._raise(fault, service_id, measurement.start)
            raise
        if unsettled and not is_later:
            self._clear(unsettled)
        return measured

    def _clear(self, exception: ReadException | None) -> None:
        if exception:
            self._cleared.append(exception.pk)

    def _raise(self, fault: Fault, service_id: int, start: date) -> None:
        self._raised[service_id] = ReadException(
            service_id=service_id,
            meter_id=fault.meter_id,
            problem=fault.problem,
            start=start,
            day=fault.day,
            detail=str(fault),
            kwh_per_day=fault.kwh_per_day,
            raised=self.on,
        )

    def save(self) -> None:
        if self._cleared:
            ReadException.objects.filter(pk__in=self._cleared).update(status=Status.CLEARED, settled=self.on)
        ReadException.objects.bulk_create(self._raised.values())


def _apply_decisions(measurement: Measurement, known: list[ReadException]) -> dict[str, str]:
    """Tell the measurement what to estimate and set aside, and give this period's decisions by the fault's wording."""
    start, estimated = measurement.start, [each for each in known if each.status == Status.ESTIMATED]
    measurement.asked_for_estimate = any(each.start == start and each.problem not in DOUBTFUL for each in estimated)
    measurement.set_aside = {
        (each.meter_id, each.day) for each in estimated if each.problem in DOUBTFUL and each.start < start < each.day
    }
    return {each.detail: each.status for each in known if each.start == start and each.status in _DECISIONS}


def _checked(measurement: Measurement, decisions: dict[str, str]) -> Measured | None:
    """A decision holds only for the figures that the clerk saw, which the fault's wording repeats."""
    try:
        measured = measurement.result()
        doubt = find_implausible(measurement, measured) if measured else None
        if doubt and decisions.get(str(doubt)) != Status.ACCEPTED:
            raise doubt
    except Fault as fault:
        decision = decisions.pop(str(fault), None)
        if decision == Status.ACCEPTED:
            measurement.accepted += ((fault.meter_id, fault.problem),)
        elif decision == Status.ESTIMATED and fault.problem in DOUBTFUL:
            measurement.asked_for_estimate = True
            measurement.distrusted += (fault.meter_id,)
        else:
            raise
        return _checked(measurement, decisions)
    return measured
