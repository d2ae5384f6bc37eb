from tests.members.load_control.support import logged
from tests.support.pages import supplies


@supplies("control_id")
def control(made):
    return logged("DF", "2017-01-09 08:00", "17:00").pk
