"""Streaming XML with no entities, no DOCTYPE and nothing fetched from outside."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from lxml import etree

from members.formats import limits
from members.formats.problems import BadFile
from members.formats.source import Source

Element: TypeAlias = etree._Element
_CHUNK = 256 * 1024


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def leaves(element: Element) -> dict[str, str]:
    """The text of everything inside an element, by name. The first of a name stands."""
    return {local_name(leaf): leaf.text.strip() for leaf in reversed(list(element.iter("*"))) if leaf.text}


def discard(element: Element) -> None:
    element.clear()
    parent = element.getparent()
    previous = element.getprevious()
    # The parser may still hold the element itself, so it is the one before that goes.
    if parent is not None and previous is not None and previous.tag == element.tag:
        parent.remove(previous)


def finished_elements(source: Source, names: Sequence[str], shorten: Callable[[str], str] = str) -> Iterator[Element]:
    """Each element with one of `names`, in any namespace, as soon as it is complete. Text goes through `shorten`."""
    parser = etree.XMLPullParser(
        ("end",),
        tag=[f"{{*}}{name}" for name in names],
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
        collect_ids=False,
    )
    unread = 0
    try:
        for chunk in _chunks(source):
            parser.feed(shorten(chunk))
            unread += len(chunk)
            for _, element in parser.read_events():
                unread = 0
                yield element
            if unread > limits.XML_CHARACTERS_BETWEEN_READINGS:
                raise BadFile("it is XML, but not Green Button: it runs for megabytes without a reading.")
        parser.close()
        yield from (element for _, element in parser.read_events())
    except etree.XMLSyntaxError as error:
        if "depth" in str(error):
            raise BadFile(f"its XML is nested deeper than the limit of {limits.XML_DEPTH} levels.") from None
        fault = re.sub(r", column \d+$", "", str(error.msg))[:200]  # Shortening moves columns, but not lines.
        raise BadFile(f"its XML is damaged or cut short: {fault}. Download it again.") from None


def _chunks(source: Source) -> Iterator[str]:
    with source.text() as text:
        # The text is already decoded, and an editor may have left the declared encoding wrong.
        chunk = re.sub(r"^[\s\ufeff]*(?:<\?xml\s[^>]*>)?", "", text.read(_CHUNK))
        tail = ""
        while chunk:
            if "!" in (seen := tail + chunk) and re.search("<!(?:DOCTYPE|ENTITY)", seen):
                raise BadFile("it declares a DOCTYPE or XML entities, which are not allowed.")
            yield chunk
            source.report_position(text)
            tail, chunk = chunk[-10:], text.read(_CHUNK)
