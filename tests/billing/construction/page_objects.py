from billing.construction import kinds
from billing.construction.models import ConstructionJob
from tests.billing.construction.scene import attach, built, new_service
from tests.support.pages import supplies


@supplies("construction/.job_id")
def job(made):
    line = built(kinds.HOME, overhead_feet=200, connections=1)
    attach(line, new_service("2016-12-01"))
    return line.pk


def _first(made, rows):
    from_job = getattr(ConstructionJob.objects.get(pk=made["construction/.job_id"]), rows)
    return from_job.first().pk


@supplies("advance_entry_id")
def payment(made):
    return _first(made, "entries")


@supplies("job_connection_id")
def connection(made):
    return _first(made, "connections")


@supplies("advance_refund_id")
def refund(made):
    return _first(made, "refunds")
