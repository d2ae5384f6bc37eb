"""Takes runs of Green Button readings out of the text, which is many times quicker than parsing each of them.

A run's readings differ only in their numbers. The first stays, marked, so the XML parser still checks their shape and
says where they belong, and so do the line ends. Whatever is in any way unusual is left for the parser.
"""

import re
from functools import lru_cache, partial
from itertools import count
from secrets import token_hex
from typing import NamedTuple

from members.formats.meters import xml

_READING = re.compile(r"<(\w+:|)IntervalReading>[\w \t\r\n<>/:.+-]{1,2000}?</\1IntervalReading>", re.A)
_LEAF = re.compile(r"(?<=>)0(?=</(?:\w+:)?(\w+)>)")
_NUMBER = r"-?[0-9]{1,15}+\.?+[0-9]{0,9}+"
_VARYING = {"start": "[1-3][0-9]{9}", "value": _NUMBER}
_STEADY = ("duration", "tou", "consumptionTier")  # A change in one of these starts a new run.
_SHAPES_IN_A_CHUNK = 3


class Run(NamedTuple):
    steady: dict[str, str]
    start: list[str]
    value: list[str]


class _Shape(NamedTuple):
    run: re.Pattern[str]
    reading: re.Pattern[str]  # Only for text that `run` has matched: it steps over the tags without a look.


class Runs:
    def __init__(self) -> None:
        self._mark = f"run{token_hex(8)}"  # An attribute that no file can have of its own.
        self._runs: dict[str, Run] = {}
        self._numbers = map(str, count())

    def marked_by(self, reading: xml.Element) -> Run | None:
        return self._runs.pop(reading.get(self._mark, ""), None)

    def take_out(self, text: str) -> str:
        for _ in range(_SHAPES_IN_A_CHUNK):
            found = _READING.search(text)
            shape = found and _shape(re.sub(f">{_NUMBER}<", ">0<", found[0]))
            if not (found and shape and shape.run.fullmatch(found[0])):
                break
            text = shape.run.sub(partial(self._take_out, shape.reading), text)
        return text

    def _take_out(self, reading: re.Pattern[str], run: re.Match[str]) -> str:
        pieces, number, first = reading.split(run[0]), next(self._numbers), run["first"]
        steady = {name: run[name] for name in _STEADY if name in run.re.groupindex}
        taken = self._runs[number] = Run(steady, *(pieces[reading.groupindex[name] :: 3] for name in _VARYING))
        line_ends = (run["gap"] + first).count("\n") * (len(taken.start) - 1)
        return first.replace(">", f' {self._mark}="{number}">', 1) + "\n" * line_ends


@lru_cache(maxsize=64)
def _shape(reading: str) -> _Shape | None:
    """Patterns for readings like this one, whose numbers are all 0, unless it is too odd to be read that way."""
    pieces = _LEAF.split(reading)
    tags, names = pieces[::2], pieces[1::2]
    for name in (*_VARYING, *_STEADY):
        if names.count(name) > 1 or len(re.findall(rf"\b{name}\b", reading)) != 2 * (name in names):
            return None
    if reading.count("IntervalReading") != 2 or "--" in reading or not _VARYING.keys() <= set(names):
        return None
    first = later = unchecked = ""
    # Later readings refer back to the first one's tags, which matches twice as quickly as spelling them out.
    for place, (between, name) in enumerate(zip(tags, [*names, ""], strict=True)):
        number = _VARYING.get(name, _NUMBER if name else "")
        first += f"(?P<tags{place}>{re.escape(between)})" + (f"(?P<{name}>[0-9]{{1,9}})" if name in _STEADY else number)
        later += f"(?P=tags{place})" + (f"(?P={name})" if name in _STEADY else number)
        unchecked += f".{{{len(between)}}}+" + (f"(?P<{name}>[^<]++)" if name in _VARYING else "[^<]*+")
    run = rf"(?P<first>{first})(?=(?P<gap>[ \t\r\n]*+))(?:(?P=gap){later})*"
    return _Shape(re.compile(run), re.compile(unchecked, re.S))
