"""Which meter and which ReadingType a Green Button block belongs to.

Links decide. Where they are missing or point nowhere, the order of the entries does, unless it leaves a choice.
"""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, islice
from urllib.parse import unquote

from members.formats.problems import BadFile

_ADDRESS = re.compile(r"(?:[^?#]*/resource/|https?://[^/]*)?([^?#]*)")
_TYPE_FACTS = ("uom", "powerOfTenMultiplier", "flowDirection", "accumulationBehaviour", "commodity")


@dataclass(eq=False)
class Resource:
    kind: str
    position: int
    facts: dict[str, str]
    title: str = ""
    address: str = ""
    links: list[str] = field(default_factory=list)  # up and related


@lru_cache(maxsize=256)
def normal_address(href: str) -> str:
    """Without its host, query or prefix, so that a relative link meets an absolute one."""
    found = _ADDRESS.match(unquote(href[:2000]).strip())
    return found[1].strip("/") if found else ""


def _ancestry(address: str) -> Iterator[str]:
    while address:
        yield address
        address = address.rpartition("/")[0]


class _Index:
    """The resources of one kind."""

    def __init__(self, resources: list[Resource], kind: str) -> None:
        self.all = [resource for resource in resources if resource.kind == kind]
        self.by_address: dict[str, list[Resource]] = defaultdict(list)
        self.by_link: dict[str, list[Resource]] = defaultdict(list)
        self.by_id: dict[str, list[Resource]] = defaultdict(list)
        self._linked: dict[Resource, list[Resource]] = {}
        for resource in self.all:
            self.by_address[resource.address.lower()].append(resource)
            self.by_id[_last_two(resource.address)].append(resource)
            for link in resource.links:
                self.by_link[link.lower()].append(resource)

    def linked_with(self, child: Resource) -> list[Resource]:
        """Those that `child` points to, that point to it or its collection, or that its address lies under."""
        if child not in self._linked:
            self._linked[child] = self._search(child)
        return self._linked[child]

    def _search(self, child: Resource) -> list[Resource]:
        address, links = child.address.lower(), [link.lower() for link in child.links]
        own = list(islice(_ancestry(address), 2))
        collections = [link for link in [*own, *links] if link in own[:1] or link.endswith(child.kind.lower())]
        return (
            _first(self.by_address, links)
            or _first(self.by_link, collections)
            or _first(self.by_address, chain(islice(_ancestry(address), 1, None), *map(_ancestry, links)))
            or _first(self.by_id, map(_last_two, links))
        )


def _last_two(address: str) -> str:
    return re.sub(r"/0+(?=\d)", "/", "/".join(address.lower().split("/")[-2:]))


def _first(index: dict[str, list[Resource]], keys: Iterable[str]) -> list[Resource]:
    return next((index[key] for key in keys if key and key in index), [])


def _nearest(candidates: list[Resource], child: Resource) -> Resource | None:
    """The last one before `child`, or else the first."""
    before = bisect_left(candidates, child.position, key=lambda resource: resource.position)
    return candidates[max(before - 1, 0)] if candidates else None


class Links:
    def __init__(self, resources: list[Resource]) -> None:
        self.points = _Index(resources, "UsagePoint")
        self.readings = _Index(resources, "MeterReading")
        self.types = _Index(resources, "ReadingType")
        self._blocks = [resource for resource in resources if resource.kind == "IntervalBlock"]
        self._one_type = len({tuple(map(t.facts.get, _TYPE_FACTS)) for t in self.types.all}) <= 1
        self._name_counts = Counter(_numbers(point)[0] for point in self.points.all)

    def owners(self, block: Resource) -> tuple[Resource | None, Resource | None, Resource | None]:
        """The block's UsagePoint, MeterReading and ReadingType."""
        reading = _nearest(self.readings.linked_with(block) or self.readings.all, block)
        child = reading or block
        points = self.points.linked_with(child) or self.points.linked_with(block) or self.points.all
        return _nearest(points, child), reading, self._type_of(child, block)

    def _type_of(self, child: Resource, block: Resource) -> Resource | None:
        linked = self.types.linked_with(child) or self.types.linked_with(block)
        if len(linked) == 1 or self._one_type:
            return _nearest(linked or self.types.all, block)
        peers = self.readings.all or self._blocks
        if len(peers) == len(self.types.all):
            return self.types.all[bisect_left(peers, child.position, key=lambda peer: peer.position)]
        electric = [t for t in self.types.all if t.facts.get("uom") == "72"]
        if len(electric) == len(peers) == 1:
            return electric[0]
        if linked or self._blocks[0].position < self.types.all[-1].position < self._blocks[-1].position:
            return _nearest(linked or self.types.all, block)
        raise BadFile("it has several ReadingTypes, and no link says which one its readings use. Ask for a new file.")

    def meter_numbers(self, point: Resource) -> list[str]:
        """What the meter may be called, the likeliest first. The first is unique within the file."""
        numbers = _numbers(point)
        if self._name_counts[numbers[0]] > 1:
            unique = len(self.points.by_address[point.address.lower()]) == 1 and point.address
            return [unique or f"usage point {point.position + 1}", *numbers[1:]]
        return numbers


def _numbers(point: Resource) -> list[str]:
    named = [point.facts.get(fact, "") for fact in ("meterNumber", "serialNumber", "name")]
    title = re.sub(r"(?i)^meter\s*(?:number|no\.?|id)?[\s:#]+", "", point.title)
    likely = [text for text in (*named, title) if re.fullmatch(r"[\w.-]{1,40}", text) and re.search(r"\d", text)]
    own_id = point.address.rpartition("/")[2]
    # An ID such as 01 only counts the usage points, and must not be taken for a meter's number.
    return list(dict.fromkeys([*likely, f"usage point {own_id}" if 0 < len(own_id) < 3 else own_id]))
