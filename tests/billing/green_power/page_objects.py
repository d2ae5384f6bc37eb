from decimal import Decimal

from billing.green_power.models import CertificateLot
from tests.builders import day
from tests.support.pages import supplies


@supplies("remove_certificates.lot_id")
def lot(made):
    return CertificateLot.objects.create(received=day("2016-12-01"), serials="S-1", count=5, price=Decimal(20)).pk
