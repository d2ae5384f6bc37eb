from datetime import UTC, datetime

import pytest
import time_machine


@pytest.fixture
def clock():
    """Stopped at an instant for which RFC 6238 gives the code."""
    with time_machine.travel(datetime.fromtimestamp(1_234_567_890, UTC), tick=False) as traveller:
        yield traveller
