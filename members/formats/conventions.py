"""How one file writes its numbers and dates, judged from the cells that can be read only one way."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import islice

from members.formats.problems import BadValue, quoted

_EITHER_MARK = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_WITH_MARK = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}(?:[ ']\d{3})+)(?:\.\d*)?"),
    ",": re.compile(r"(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?:[ ']\d{3})+)(?:,\d+)?"),
}
_NUMERIC_DATE = re.compile(r"\s*(\d\d?)[-/.](\d\d?)[-/.]\d\d")
_ENOUGH = 3  # so that one mistyped cell cannot change how the rest of a file is read


class Conventions:
    """US conventions hold unless the file proves otherwise. It is searched only when a cell leaves room for doubt."""

    def __init__(
        self,
        numbers: Callable[[], Iterable[str]] = tuple,
        dates: Callable[[], Iterable[str]] = tuple,
        delimiter: str = "",
    ) -> None:
        self._numbers, self._dates, self._delimiter = numbers, dates, delimiter

    def plain_digits(self, digits: str, *, usually_whole: bool) -> str:
        """The digits without thousands separators, and with a decimal point."""
        fits = _marks_that_fit(digits)
        if not fits:
            raise BadValue(f"{quoted(digits)} is not a number")
        mark = self._decimal_mark if fits != "." and not digits.isdigit() else "."
        if mark is None:
            if self._delimiter == ";" and "," in digits and not usually_whole:
                raise BadValue(f"the comma in {quoted(digits)} may mark thousands or decimals; use a decimal point")
            mark = "."
        if mark not in fits:
            raise BadValue(f"{quoted(digits)} has a decimal comma, unlike the rest of the file; use a decimal point")
        return re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")

    @cached_property
    def _decimal_mark(self) -> str | None:
        votes: Counter[str] = Counter()
        for cell in (cell for cell in self._numbers() if "." in cell or "," in cell):
            digits = re.sub(r"^[^\d.,]+|(?:[eE].*|\D+)$", "", cell).replace("\xa0", " ").replace("\u202f", " ")
            if doubtful := _EITHER_MARK.fullmatch(digits):
                votes["doubt" + doubtful[1]] += 1
            else:
                votes[_marks_that_fit(digits)] += 1
            if votes["."] + votes[","] >= 50:
                break
        if votes["."] and votes["."] * _ENOUGH >= votes[","]:
            return "."
        return "," if votes[","] >= max(1, min(_ENOUGH, votes["doubt,"])) else None

    def month_and_day(self, first: int, second: int, *, dotted: bool) -> tuple[int, int]:
        if first == second or second > 12:
            return first, second
        order = self._date_order
        if order == "day" or (first > 12 and order == "doubt"):
            return second, first
        if order == "doubt" or (dotted and order is None):
            raise BadValue("the day and the month could be either way round; write dates like 2016-12-15")
        return first, second

    @cached_property
    def _date_order(self) -> str | None:
        day_first, doubtful = 0, 0
        cells = iter(self._dates())
        while batch := Counter(islice(cells, 20_000)):
            for cell, times in batch.items():
                if found := _NUMERIC_DATE.match(cell):
                    first, second = int(found[1]), int(found[2])
                    if first <= 12 < second:
                        return "month"
                    day_first += times * (second <= 12 < first)
                    doubtful += times * (first != second and first <= 12)
        if not day_first:
            return None
        return "day" if day_first >= min(_ENOUGH, doubtful) else "doubt"


def _marks_that_fit(digits: str) -> str:
    if not any(map(str.isdigit, digits)):
        return ""
    return "".join(mark for mark, pattern in _WITH_MARK.items() if pattern.fullmatch(digits))
