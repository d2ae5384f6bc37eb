"""Generated quarter-hour data, written in each of the three formats. `watt_hours` is by meter, day and interval."""

from datetime import UTC, datetime

SECONDS, A_DAY = 900, 96


def _times(first, watt_hours, zone, form):
    return [f"{datetime.fromtimestamp(first + SECONDS * n, zone):{form}}" for n in range(watt_hours[0].size + 1)]


def table(meters, first, watt_hours, zone):
    times = _times(first, watt_hours, zone, "%m/%d/%Y %H:%M")
    yield "Meter Number,Start Time,Usage (kWh)\n"
    for meter, days in zip(meters, watt_hours, strict=True):
        for start, value in zip(times, days.ravel().tolist(), strict=False):
            yield f"{meter},{start},{value / 1000:.3f}\n"


def cmep(meters, first, watt_hours, zone):
    """A record holds at most 48 readings."""
    ends = _times(first + SECONDS, watt_hours, UTC, "%Y%m%d%H%M")
    for meter, days in zip(meters, watt_hours, strict=True):
        triplets = [f"{end},R0,{value / 1000:.3f}" for end, value in zip(ends, days.ravel().tolist(), strict=False)]
        header = f"MEPMD01,19970819,HEADEND,,COOP,,{ends[-1]},{meter},OK,E,KWH,1.0,00000015,48"
        for at in range(0, len(triplets), 48):
            yield f"{header},{','.join(triplets[at : at + 48])}\n"


def _entry(kind, address, content="", related=None):
    links = {"self": address, "up": address.rpartition("/")[0], "related": related}
    written = "".join(
        f'  <link rel="{rel}" href="https://coop.example.com/espi/1_1/resource/{href}"/>\n'
        for rel, href in links.items()
        if href
    )
    return f"<entry>\n{written}  <title/>\n  <content><espi:{kind}>{content}</espi:{kind}></content>\n</entry>\n"


def _period(name, start, seconds):
    return f"<espi:{name}><espi:duration>{seconds}</espi:duration><espi:start>{start}</espi:start></espi:{name}>"


def _reading(start, value):
    return f"""
    <espi:IntervalReading>
      <espi:ReadingQuality><espi:quality>17</espi:quality></espi:ReadingQuality>
      {_period("timePeriod", start, SECONDS)}
      <espi:value>{value}</espi:value>
    </espi:IntervalReading>"""


def green_button(meters, first, watt_hours, zone):
    """An entry for each meter and day."""
    yield '<?xml version="1.0"?>\n<feed xmlns="http://www.w3.org/2005/Atom" xmlns:espi="http://naesb.org/espi">\n'
    yield _entry("ReadingType", "ReadingType/1", "<espi:flowDirection>1</espi:flowDirection><espi:uom>72</espi:uom>")
    for meter, days in zip(meters, watt_hours, strict=True):
        point = f"Subscription/1/UsagePoint/{meter}"
        yield _entry("UsagePoint", point, "<espi:ServiceCategory><espi:kind>0</espi:kind></espi:ServiceCategory>")
        yield _entry("MeterReading", f"{point}/MeterReading/1", related="ReadingType/1")
        for day, values in enumerate(days.tolist()):
            start = first + day * A_DAY * SECONDS
            readings = "".join(_reading(start + n * SECONDS, value) for n, value in enumerate(values))
            block = _period("interval", start, A_DAY * SECONDS) + readings
            yield _entry("IntervalBlock", f"{point}/MeterReading/1/IntervalBlock/{day}", block)
    yield "</feed>\n"
