from members.load_shedding import board, circuit_pages, log_pages, sources  # noqa: F401
from members.load_shedding.access import EDIT_CIRCUITS, PLACE, SWITCH, VIEW, VIEW_CIRCUITS
from tariffs.common import menu, roles
from tariffs.common.roles import Role

roles.grant(VIEW, VIEW_CIRCUITS, PLACE, to=(Role.CSR, Role.BILLING_CLERK))
roles.grant(SWITCH, to=(Role.CSR,))
roles.grant(EDIT_CIRCUITS)
menu.add("Lines", "Load shedding", icon="power_off", url_name="load_shedding", permission=VIEW, order=70)
menu.add("Lines", "Circuits", icon="account_tree", url_name="circuits", permission=VIEW_CIRCUITS, order=75)
