"""Takes runs of Green Button readings out of the text, which is many times quicker than parsing each of them.

A run's readings differ only in their numbers. One of them stays, marked, so the XML parser still checks their shape and
says where they belong, and so do the line ends. Whatever is in any way unusual is left for the parser.
"""

import re
from functools import lru_cache
from itertools import compress, count, pairwise
from secrets import token_hex

from members.formats.meters import xml

Run = dict[str, list[str]]  # the text of each reading's facts, by name
_READING = re.compile(r"<(\w+:|)IntervalReading>[\w \t\r\n<>/:.+-]{1,2000}?</\1IntervalReading>", re.A)
_LEAF = re.compile(r"(?<=>)([^<>]*)(?=</(?:\w+:)?(\w+)>)")
_NUMBER = r"-?[0-9]{1,15}+\.?+[0-9]{0,9}+"
_BLANKS = " \t\r\n"
_FACTS = {
    "start": "[1-3][0-9]{9}",
    "duration": "[0-9]{1,9}",
    "value": _NUMBER,
    "tou": "[0-9]{1,9}",
    "consumptionTier": "[0-9]{1,9}",
}
_SHAPES_IN_A_CHUNK = 3


class Runs:
    def __init__(self) -> None:
        self._mark = f"run{token_hex(8)}"  # An attribute that no file can have of its own.
        self._runs: dict[str, Run] = {}
        self._numbers = map(str, count())

    def marked_by(self, reading: xml.Element) -> Run | None:
        return self._runs.pop(reading.get(self._mark, ""), None)

    def take_out(self, text: str) -> str:
        for _ in range(_SHAPES_IN_A_CHUNK):
            if not (found := _READING.search(text, text.find(">") + 1)):
                break
            # With its indent, so that nothing is left between most readings.
            before = text[max(found.start() - 100, 0) : found.start()]
            sample = before[len(before.rstrip(_BLANKS)) :] + found[0]
            if not (shape := _shape(sample)):
                break
            text = self._take_out(text, shape, sample)
        return text

    def _take_out(self, text: str, shape: re.Pattern[str], sample: str) -> str:
        pieces, step = shape.split(text), shape.groups + 1
        gaps = pieces[::step]  # Gap n comes before reading n.
        ends = [at for at in compress(count(1), gaps[1:-1]) if gaps[at].strip(_BLANKS)]
        kept, lines = [gaps[0]], sample.count("\n")
        for first, last in pairwise([0, *ends, len(gaps) - 1]):
            number = next(self._numbers)
            self._runs[number] = {
                name: pieces[first * step + group : last * step : step] for name, group in shape.groupindex.items()
            }
            line_ends = lines * (last - first - 1) + "".join(gaps[first + 1 : last]).count("\n")
            kept += [sample.replace(">", f' {self._mark}="{number}">', 1), "\n" * line_ends, gaps[last]]
        return "".join(kept)


def _shape(sample: str) -> re.Pattern[str] | None:
    """A pattern for the readings that are like this one, unless it is too odd to be read that way."""
    shape = _shape_of(re.sub(f">{_NUMBER}<", ">0<", sample))
    return shape if shape and shape.fullmatch(sample) else None


@lru_cache(maxsize=64)
def _shape_of(reading: str) -> re.Pattern[str] | None:
    pattern, found, at = "", [], 0
    for leaf in _LEAF.finditer(reading):
        text, name = leaf.groups()
        if text == "0":
            number = f"(?P<{name}>{_FACTS[name]})" if name in _FACTS else _NUMBER
            pattern, at = pattern + re.escape(reading[at : leaf.start()]) + number, leaf.end()
            found.append(name)
    each_once = all(len(re.findall(rf"\b{name}\b", reading)) == 2 * (name in found) for name in _FACTS)
    plain = each_once and all(found.count(name) <= 1 for name in _FACTS) and reading.count("IntervalReading") == 2
    if not plain or "--" in reading or not {"start", "value"} <= set(found):
        return None
    return re.compile(pattern + re.escape(reading[at:]))
