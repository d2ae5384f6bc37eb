"""A usage history as a Green Button (NAESB ESPI) Atom feed."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta, tzinfo
from itertools import groupby
from uuid import NAMESPACE_URL, uuid5

from lxml import etree
from lxml.builder import ElementMaker

from billing.bills.models import Bill
from members.metering.models import Flow
from members.metering.series import midnight
from retail_access.usage.history import Channel, History, Interval
from tariffs.queries import current_book

MEDIA_TYPE = "application/atom+xml"
_ATOM, _ESPI = "http://www.w3.org/2005/Atom", "http://naesb.org/espi"
_ROOT = "/espi/1_1/resource"
atom = ElementMaker(namespace=_ATOM, nsmap={None: _ATOM, "espi": _ESPI})
espi = ElementMaker(namespace=_ESPI, nsmap={"espi": _ESPI}, typemap={int: lambda _, number: str(number)})

# ESPI's code lists.
_ELECTRICITY, _ELECTRIC_METERED, _ENERGY, _DELTA, _WATT_HOURS, _US_DOLLARS, _ESTIMATED = 0, 1, 12, 4, 72, 840, 8
_DIRECTIONS: dict[str, int] = {Flow.DELIVERED: 1, Flow.RECEIVED: 19}
_US_DST_START, _US_DST_END = "360E2000", "B40E2000"
_PER_DOLLAR = 100_000
_NOT_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


class _Feed:
    def __init__(self, history: History) -> None:
        request, book = history.request, current_book()
        self.zone = book.zone
        self.name = f"{book.utility}/{request.account.number}"
        self.stamp = f"{datetime.fromtimestamp(midnight(request.date, self.zone), UTC):%Y-%m-%dT%H:%M:%SZ}"
        self.root = atom.feed(
            self._id(f"request/{request.pk}"),
            atom.title(_text(f"Usage history of account {request.account.number}")),
            atom.updated(self.stamp),
            atom.author(atom.name(_text(book.utility))),
        )

    def add(self, path: str, title: str, content: etree._Element, *related: str) -> None:
        links = [("self", path), ("up", path.rpartition("/")[0]), *(("related", each) for each in related)]
        self.root.append(
            atom.entry(
                self._id(path),
                *(atom.link(rel=rel, href=f"{_ROOT}/{href}") for rel, href in links),
                atom.title(_text(title)),
                atom.content(content, type="xml"),
                atom.published(self.stamp),
                atom.updated(self.stamp),
            )
        )

    def _id(self, path: str) -> etree._Element:
        return atom.id(uuid5(NAMESPACE_URL, f"{self.name}/{path}").urn)


def green_button(history: History) -> bytes:
    """Each meter is a usage point. Bills belong to the whole account, and are listed under the first."""
    feed, clock = _Feed(history), "LocalTimeParameters/1"
    feed.add(clock, str(feed.zone), _local_time(feed.zone, history.request.date))
    for index, meter in enumerate(dict.fromkeys(channel.meter for channel in history.channels), 1):
        point = f"RetailCustomer/{history.request.account_id}/UsagePoint/{index}"
        content = espi.UsagePoint(espi.ServiceCategory(espi.kind(_ELECTRICITY)))
        feed.add(point, meter, content, f"{point}/MeterReading", f"{point}/UsageSummary", clock)
        for number, channel in enumerate(history.channels, 1):
            if channel.meter == meter:
                _add_channel(feed, f"{point}/MeterReading/{number}", f"ReadingType/{number}", channel)
        for bill in history.bills if index == 1 else ():
            feed.add(f"{point}/UsageSummary/{bill.pk}", str(bill), _summary(bill, feed.zone))
    return etree.tostring(feed.root, xml_declaration=True, encoding="UTF-8")


def _add_channel(feed: _Feed, path: str, type_path: str, channel: Channel) -> None:
    power = -3 if any(each.milliwatt_hours % 1000 for each in channel.intervals) else 0
    lengths = {each.seconds for each in channel.intervals}
    title = f"Energy {channel.flow}"
    feed.add(path, title, espi.MeterReading(), f"{path}/IntervalBlock", type_path)
    reading_type = espi.ReadingType(
        espi.accumulationBehaviour(_DELTA),
        espi.commodity(_ELECTRIC_METERED),
        espi.currency(_US_DOLLARS),
        espi.flowDirection(_DIRECTIONS[channel.flow]),
        *([espi.intervalLength(*lengths)] if len(lengths) == 1 else []),
        espi.kind(_ENERGY),
        espi.powerOfTenMultiplier(power),
        espi.uom(_WATT_HOURS),
    )
    feed.add(type_path, title, reading_type)
    for day, intervals in groupby(channel.intervals, lambda each: each.start.astimezone(feed.zone).date()):
        feed.add(f"{path}/IntervalBlock/{day:%Y%m%d}", "", _block(list(intervals), 10 ** (power + 3)))


def _block(intervals: Sequence[Interval], per_unit: int) -> etree._Element:
    first, last = intervals[0], intervals[-1]
    readings = (
        espi.IntervalReading(
            *([espi.ReadingQuality(espi.quality(_ESTIMATED))] if each.estimated else []),
            _span("timePeriod", each.at, each.at + each.seconds),
            espi.value(each.milliwatt_hours // per_unit),
        )
        for each in intervals
    )
    return espi.IntervalBlock(_span("interval", first.at, last.at + last.seconds), *readings)


def _summary(bill: Bill, zone: tzinfo) -> etree._Element:
    return espi.UsageSummary(
        _span("billingPeriod", midnight(bill.start, zone), midnight(bill.end, zone)),
        espi.billLastPeriod(int(bill.total * _PER_DOLLAR)),
        *(
            espi.costAdditionalDetailLastPeriod(
                espi.amount(int(line.amount * _PER_DOLLAR)), espi.note(_text(line.description)[:256])
            )
            for section in bill.sections.all()
            for line in section.lines
        ),
        espi.currency(_US_DOLLARS),
        espi.overallConsumptionLastPeriod(
            espi.powerOfTenMultiplier(0), espi.uom(_WATT_HOURS), espi.value(int(bill.kwh * 1000))
        ),
        espi.statusTimeStamp(midnight(bill.bill_date, zone)),
    )


def _local_time(zone: tzinfo, day: date) -> etree._Element:
    winter, summer = (datetime(day.year, month, 1, tzinfo=zone).utcoffset() or timedelta() for month in (1, 7))
    return espi.LocalTimeParameters(
        espi.dstEndRule(_US_DST_END),
        espi.dstOffset(int((summer - winter).total_seconds())),
        espi.dstStartRule(_US_DST_START),
        espi.tzOffset(int(winter.total_seconds())),
    )


def _span(name: str, start: int, end: int) -> etree._Element:
    return espi(name, espi.duration(end - start), espi.start(start))


def _text(text: str) -> str:
    return _NOT_XML.sub(" ", text)
