"""Read and write a rate book's YAML. Every scalar is read as text, so no price passes through a float."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from tariffs.common.errors import Refusal
from tariffs.rating.book import Book
from tariffs.rating.faults import Place, faults

MAX_BYTES = 5_000_000
_MAX_VALUES = 500_000
_MAX_DEPTH = 50
_MAX_FAULTS = 5
_NOTHING = ("", "~", "null")


class BookError(Refusal):
    """A rate book that cannot be used. The message gives the place and the cause."""


def read_book(path: str | Path, *, or_one_of: Sequence[str] = ()) -> Book:
    try:
        with Path(path).open("rb") as file:
            return parse_book(file.read(MAX_BYTES + 1), name=str(path))
    except (OSError, ValueError) as error:
        others = f" The bundled books are {', '.join(or_one_of)}." if or_one_of else ""
        raise BookError(f"Cannot read the rate book {path}: {getattr(error, 'strerror', error)}.{others}") from None


def parse_book(content: str | bytes, *, name: str) -> Book:
    """`name` is what to call the file in messages."""
    if len(content) > MAX_BYTES:
        raise BookError(f"{name} is too large to be a rate book.")
    reader = _Reader()
    try:
        root = yaml.compose(content, _loader_for(content))
        if not isinstance(root, yaml.MappingNode):
            raise BookError(f"{name} is not a rate book: it should hold name, utility, schedules and so on.")
        data = reader.value(root, ())
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        raise BookError(f"{name}, line {mark.line + 1 if mark else 1}: {error.problem or error.context}.") from None
    except yaml.YAMLError:
        raise BookError(f"{name} is not a rate book: it is not plain text in UTF-8.") from None
    except RecursionError:
        raise BookError(f"{name} is not a rate book: it nests too deeply, or refers to itself.") from None
    try:
        return Book.model_validate(data)
    except ValidationError as error:
        found = [f"{name}, line {reader.line(fault.place)}: {fault}" for fault in faults(error, data)]
        more = [f"There are {len(found) - _MAX_FAULTS} more faults."] if len(found) > _MAX_FAULTS else []
        raise BookError("\n".join(found[:_MAX_FAULTS] + more)) from None


def _loader_for(content: str | bytes) -> Any:
    """The C parser is ten times as fast, but overflows its stack on deep nesting, which its events reveal first."""
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    depth = 0
    for event in yaml.parse(content, loader):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > _MAX_DEPTH:
            raise RecursionError
    return loader


class _Reader:
    """Turns YAML's nodes into plain values, noting each one's line and refusing a key that is given twice."""

    def __init__(self) -> None:
        self.lines: dict[Place, int] = {}

    def line(self, place: Place) -> int:
        return self.lines[place] if place in self.lines else self.line(place[:-1])

    def value(self, node: yaml.Node, place: Place) -> Any:
        if len(self.lines) > _MAX_VALUES:
            raise _fault(node, "its aliases expand to too many values")
        self.lines[place] = node.start_mark.line + 1
        if isinstance(node, yaml.ScalarNode):
            return None if not node.style and node.value in _NOTHING else node.value
        if isinstance(node, yaml.SequenceNode):
            return [self.value(item, (*place, index)) for index, item in enumerate(node.value)]
        return {key: self.value(item, (*place, key)) for key, item in self._entries(node).items()}

    def _entries(self, node: yaml.Node) -> dict[str, yaml.Node]:
        if not isinstance(node, yaml.MappingNode):
            raise _fault(node, "<< must be followed by a mapping")
        entries: dict[str, yaml.Node] = {}
        for key, item in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise _fault(key, "a key must be a plain word")
            if key.value in entries:
                raise _fault(key, f"{key.value} is given twice")
            entries[key.value] = item
        inherited = entries.pop("<<", None)
        return self._entries(inherited) | entries if inherited else entries


def _fault(node: yaml.Node, problem: str) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark)


class _Writer(yaml.SafeDumper):
    def resolve(self, kind: Any, value: Any, implicit: Any) -> str:
        """Since every scalar is read back as text, only text that means nothing needs quotes."""
        if kind is yaml.ScalarNode and value not in (*_NOTHING, "<<"):
            return self.DEFAULT_SCALAR_TAG
        return super().resolve(kind, value, implicit)

    def ignore_aliases(self, data: Any) -> bool:
        return True


for _type in (bool, int):
    _Writer.add_representer(_type, lambda writer, value: writer.represent_str(str(value).lower()))


def book_text(book: Book) -> str:
    """The book as a file, which `parse_book` reads back to the same book."""
    data = book.model_dump(mode="json", exclude_defaults=True)
    data["rules"] = book.rules.model_dump(mode="json", exclude_defaults=True)
    return yaml.dump(data, Dumper=_Writer, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120)
