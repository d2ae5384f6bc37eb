"""What the staking technician measures or estimates for a job."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from decimal import Decimal
from typing import Any, Self

from tariffs.common.money import ZERO

# Why a line is to be moved, and whether whoever asks must pay.
RELOCATIONS = {
    "request": ("At a member's or another person's request", True),
    "private": ("Road work, where the line is on private land", True),
    "exception": ("Road work, where the line is older than the right of way, was asked for, or serves the road", True),
    "public": ("Other road work, where the line is in the public right of way", False),
    "convenience": ("For the cooperative's convenience", False),
    "scheduled": ("Along with work already scheduled at that place", False),
}


@dataclass(frozen=True, kw_only=True)
class Facts:
    """Each kind of job uses a few of these. forms.py says what each means."""

    connections: int = 0
    overhead_feet: Decimal = ZERO
    underground_feet: Decimal = ZERO
    front_feet: Decimal = ZERO
    own_front_feet: Decimal = ZERO
    trench_feet: Decimal = ZERO
    lateral_feet: Decimal = ZERO
    from_overhead: bool = False
    trench_credit: Decimal = ZERO
    kva: Decimal = ZERO
    cost: Decimal = ZERO
    annual_revenue: Decimal = ZERO
    primary_line: Decimal = ZERO
    depreciated: Decimal = ZERO
    removal: Decimal = ZERO
    salvage: Decimal = ZERO
    use: Decimal = ZERO
    crew_hour: Decimal = ZERO
    right_of_way: Decimal = ZERO
    difference: Decimal = ZERO
    winter: Decimal = ZERO
    excess: Decimal = ZERO
    cabinet: Decimal = ZERO
    positions: int = 0
    own_positions: int = 0
    why: str = "request"

    def stored(self) -> dict[str, Any]:
        return {name: str(each) if isinstance(each, Decimal) else each for name, each in asdict(self).items() if each}

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """From a form or from storage. A blank takes its default."""
        return cls(**{name: type(getattr(cls, name))(value) for name, value in values.items() if value})
