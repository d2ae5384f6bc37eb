from collections.abc import Iterator

from billing.ledger.verify import checks, faults
from billing.net_metering.models import Status
from members.availability.obstacles import Obstacle
from members.availability.programs import net_metering_riders
from members.rate_changes.requests import RiderRequest, rider_checks


@rider_checks()
def has_approval(request: RiderRequest) -> Iterator[Obstacle]:
    """Only an approval takes room in the program, so the rider cannot come without one."""
    book = request.book
    if request.code not in net_metering_riders(book):
        return
    approved = request.service.net_metering_applications.filter(status=Status.APPROVED, rider__code=request.code)
    if request.expected.generator_kw not in approved.values_list("kw", flat=True):
        text = "Net metering needs an approved application for a generator of that size."
        yield Obstacle(text, book.rules.on(request.on).source("generation.small_percent"))


@checks()
def applications_add_up() -> Iterator[str]:
    yield from faults(
        "Net metering application {} is for {} kW, but its generators come to {}.",
        """SELECT application.id, application.kw, sum(unit.kw) FROM billing_netmeteringapplication AS application
           LEFT JOIN billing_generatingunit AS unit ON application_id = application.id
           GROUP BY application.id HAVING sum(unit.kw) IS DISTINCT FROM application.kw""",
    )
