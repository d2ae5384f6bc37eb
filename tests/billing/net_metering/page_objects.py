from decimal import Decimal

from billing.net_metering.models import NetMeteringApplication
from members.services.models import Service
from tariffs.catalog.models import Rider
from tests.builders import day
from tests.support.pages import supplies

PAGES = ("net_metering_application", *(f"{step}_net_metering" for step in ("approve", "connect", "withdraw", "deny")))


@supplies(*(f"{page}.application_id" for page in PAGES))
def application(made):
    return NetMeteringApplication.objects.create(
        service=Service.objects.filter(account=made["account_id"]).earliest("pk"),
        rider=Rider.objects.get(code="NET"),
        received=day("2016-12-20"),
        due=day("2017-01-05"),
        kw=Decimal(5),
        sizing="energy",
    ).pk
