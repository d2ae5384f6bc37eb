from datetime import date
from decimal import Decimal

from billing.net_metering import operations
from billing.net_metering.models import Sizing
from billing.net_metering.sizing import Needs

ON, READ = date(2026, 1, 12), date(2026, 2, 4)
AGREED = Needs(Sizing.AGREED, Decimal(500_000), "A new dairy barn")


def apply(service, *kws, needs=AGREED, kwh_per_kw=1000, on=ON, **options):
    units = [operations.Unit("solar", Decimal(kw), Decimal(kw) * kwh_per_kw) for kw in kws]
    return operations.apply(service=service, units=units, needs=needs, on=on, **{"by": None, **options})


def peak(kw, year=2025):
    operations.enter_peak(year=year, kw=Decimal(kw), source="Sample", on=ON, by=None)


def approve(application):
    operations.approve(application=application, on=ON, by=None)
    return application


def connect(application, **options):
    given = {"inspected": ON, "inspector": "Sample County", "start": READ, **options}
    operations.connect(application=application, on=ON, by=None, **given)
