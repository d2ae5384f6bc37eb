"""The kinds of job: what each asks for, how it is priced, and how its advance can come back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Flag, auto

from billing.construction import estimate as priced
from billing.construction.estimate import Estimate
from billing.construction.facts import Facts
from tariffs.rules.ruleset import Rules

Part = Callable[[Estimate, Facts], None]


class Back(Flag):
    NEVER = 0
    LATER_SERVICES = auto()
    FIRST_YEAR = auto()
    YEARLY = auto()
    HOMES = auto()
    FRONTAGE = auto()
    ACTUAL_COST = auto()
    REVENUE = FIRST_YEAR | YEARLY
    TRUE_UP = ACTUAL_COST | HOMES


@dataclass(frozen=True)
class JobKind:
    """`needs`, `takes` and `rarely` name facts: the required, the optional, and those that the form folds away."""

    code: str
    title: str
    about: str
    part: Part
    needs: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()
    rarely: tuple[str, ...] = ()
    back: Back = Back.NEVER
    labels: dict[str, str] = field(default_factory=dict)

    @property
    def facts(self) -> tuple[str, ...]:
        return (*self.needs, *self.takes, *self.rarely)

    @property
    def serves(self) -> bool:
        """Whether it is built for a new service of the applicant's own."""
        return "connections" in self.takes

    @property
    def takes_later_services(self) -> bool:
        return bool(self.back & (Back.LATER_SERVICES | Back.HOMES))

    def estimate(self, facts: Facts, rules: Rules) -> Estimate:
        quote = Estimate(rules)
        for part in dict.fromkeys((priced.connection, self.part, priced.cabinet, priced.extras)):
            part(quote, facts)
        return quote


_LINE = ("overhead_feet", "underground_feet")
_LATERAL = ("lateral_feet", "from_overhead")
_DIGGING = ("difference", "winter", "excess")
_CABINET = ("cabinet", "positions", "own_positions")
_TRENCHES = ("trench_feet", "lateral_feet", "kva")
_WHOLE_COST = {"cost": "Estimated cost of the whole system"}

HOME = JobKind(
    "home",
    "Home or farm",
    "A permanent single-phase service, with or without an overhead or underground extension.",
    priced.home,
    takes=(*_LINE, "right_of_way", "connections", *_LATERAL),
    rarely=("trench_credit", *_DIGGING, *_CABINET),
    back=Back.LATER_SERVICES,
)
LATERAL = JobKind(
    "lateral",
    "Underground lateral to a home",
    "From a line that is already at the lot to the meter.",
    priced.lateral,
    needs=("lateral_feet",),
    takes=("connections", "from_overhead"),
    rarely=("trench_credit", *_DIGGING),
)
PLATTED = JobKind(
    "platted",
    "Underground extension in a subdivision",
    "The first applicant in an existing plat advances the frontage of every lot that the extension can serve.",
    priced.platted,
    needs=("front_feet", "own_front_feet"),
    takes=(*_LINE, "right_of_way", "connections", *_LATERAL),
    rarely=("trench_credit", *_DIGGING, *_CABINET),
    back=Back.LATER_SERVICES | Back.FRONTAGE,
)
LATER_LOT = JobKind(
    "later_lot",
    "Later lot on an underground extension",
    "A later applicant pays for their own frontage, which the first applicant gets back.",
    priced.later_lot,
    needs=("front_feet",),
    takes=("lateral_feet", "connections"),
    rarely=("trench_credit", *_DIGGING),
    labels={"front_feet": "Frontage of the applicant's lots, feet"},
)
SUBDIVISION = JobKind(
    "subdivision",
    "New subdivision",
    "A developer's underground system, to each lot line.",
    priced.subdivision,
    needs=("cost", "front_feet"),
    takes=("trench_feet",),
    rarely=("right_of_way", *_DIGGING, *_CABINET),
    back=Back.HOMES,
    labels={**_WHOLE_COST, "trench_feet": "Trench in unplatted land, feet"},
)
COMMERCIAL = JobKind(
    "commercial",
    "Commercial, industrial or three-phase",
    "The cooperative finances part of the cost, by the revenue expected.",
    priced.commercial,
    needs=("cost", "annual_revenue"),
    takes=(*_TRENCHES, "connections"),
    rarely=("right_of_way", *_DIGGING, *_CABINET),
    back=Back.LATER_SERVICES | Back.FIRST_YEAR,
    labels={"cost": "Estimated cost, built overhead"},
)
PARK = JobKind(
    "park",
    "Mobile home park",
    "The owner advances the whole cost.",
    priced.park,
    needs=("cost",),
    takes=(*_TRENCHES, "connections"),
    rarely=("right_of_way", *_DIGGING, *_CABINET),
    back=Back.LATER_SERVICES | Back.FIRST_YEAR,
    labels=_WHOLE_COST,
)
DOUBTFUL = JobKind(
    "doubtful",
    "Load of questionable permanence",
    "Such as a gravel pit, an oil well, a shed or a hunting camp.",
    priced.doubtful,
    needs=("cost",),
    takes=("removal", "salvage", "connections"),
    rarely=("right_of_way", "excess"),
    back=Back.YEARLY,
)
TEMPORARY = JobKind(
    "temporary",
    "Temporary service",
    "For a building site, a fair or a show.",
    priced.temporary,
    needs=("cost",),
    takes=("removal", "salvage", "use", "connections"),
    back=Back.ACTUAL_COST,
    labels={"cost": "Cost of installing"},
)
CABINET = JobKind(
    "cabinet",
    "Switching cabinet",
    "One customer's share of a primary switching cabinet.",
    priced.cabinet,
    needs=("cabinet",),
    takes=("positions", "own_positions"),
)
REPLACEMENT = JobKind(
    "replacement",
    "Overhead replaced with underground",
    "An existing line or service is buried at the applicant's request.",
    priced.replacement,
    takes=("depreciated", "removal", "salvage", "cost", *_LATERAL),
    rarely=("trench_credit", "winter", "excess", *_CABINET),
    labels={"cost": "Line's cost above new overhead", "lateral_feet": "Secondary service replaced, feet"},
)
LIGHTING = JobKind(
    "lighting",
    "Street or special lighting",
    "A township's street lights, or lights of a type that the schedule does not list.",
    priced.lighting,
    needs=("cost", "annual_revenue"),
    takes=("primary_line",),
    labels={"cost": "Cost of lights, circuits and poles"},
)
MOVING = JobKind(
    "moving",
    "Moving a building or equipment",
    "A crew escorts a load under or through the lines.",
    priced.moving,
    needs=("cost", "crew_hour"),
    back=Back.ACTUAL_COST,
)
RELOCATION = JobKind(
    "relocation",
    "Relocation of facilities",
    "Poles, anchors or cable are moved.",
    priced.relocation,
    needs=("why", "cost"),
    back=Back.ACTUAL_COST,
)

_FOR_HOMES = (HOME, LATERAL, PLATTED, LATER_LOT, SUBDIVISION)
_FOR_OTHER_LOADS = (COMMERCIAL, PARK, DOUBTFUL, TEMPORARY, LIGHTING)
_OTHER_WORK = (CABINET, REPLACEMENT, MOVING, RELOCATION)
GROUPS = {"Homes": _FOR_HOMES, "Other loads": _FOR_OTHER_LOADS, "Other work": _OTHER_WORK}
KINDS = {kind.code: kind for group in GROUPS.values() for kind in group}


def codes(back: Back) -> list[str]:
    """The kinds that refund in any of these ways."""
    return [code for code, kind in KINDS.items() if kind.back & back]
