from decimal import Decimal

from billing.purchases.models import Purchase, SalesContract
from members.services.models import Service
from tests.builders import day
from tests.support.pages import supplies

PAGES = (
    "sales_contract",
    "read_sales_meter",
    "set_sales_meter",
    "change_sales_terms",
    "end_sales_contract",
    "settle_sales_by_hand",
    "cancel_purchase",
)


@supplies(*(f"{page}.contract_id" for page in PAGES))
def contract(made):
    service = Service.objects.filter(account=made["account_id"]).earliest("pk")
    return SalesContract.objects.create(service=service, option="energy", start=day("2016-11-15")).pk


@supplies("cancel_purchase.purchase_id")
def purchase(made):
    dates = dict.fromkeys(("date", "end", "month"), day("2016-12-15"))
    nothing = dict.fromkeys(("kwh", "energy", "capacity", "charge"), Decimal(0))
    contract_id = made["sales_contract.contract_id"]
    return Purchase.objects.create(
        contract_id=contract_id, start=day("2016-11-15"), by_check=False, **dates, **nothing
    ).pk
