"""Taking runs of readings out of the text must change nothing that the XML parser alone would find."""

from random import Random
from unittest.mock import patch

from members.formats.meters import xml
from members.formats.meters.espi_runs import Runs
from members.formats.problems import BadFile
from tests.members.formats.files import channel_entries, feed, intervals, read_meters, readings, tags

START = 1705294800
ODDITIES = (
    lambda text: f"<!-- {text} -->",
    lambda text: f"<![CDATA[{text}]]>",
    lambda text: f"<other>{text}</other>",
    lambda text: text + text.replace("<tou>1", "<tou>2"),
    lambda text: text + text.replace("<value>", "<value>1"),
    lambda text: text.replace("<value>", "<value>x"),
    lambda text: text.replace("<value>", "<value>-"),
    lambda text: text.replace("</value>", ".25</value>"),
    lambda text: text.replace("</value>", "e1</value>"),
    lambda text: text.replace("</value>", "</value><value>7</value>"),
    lambda text: text.replace("</value>", "</value><value/>"),
    lambda text: text.replace("</start>", "000</start>"),
    lambda text: text.replace("<duration>3600</duration>", ""),
    lambda text: text.replace("<duration>3600", "<duration>1800"),
    lambda text: text.replace("<tou>1</tou>", tags(ReadingQuality=tags(quality=8))),
    lambda text: text.replace("<IntervalReading>", '<IntervalReading id="1">'),
    lambda text: text.replace("><", ">\r\n <"),
    lambda text: text + "\n\n",
    lambda text: text + "stray",
)
DAMAGE = (lambda text: text + "&", lambda text: text.replace("</tou>", "</tau>"))


def outcome(content):
    try:
        found, findings = read_meters(content)
    except BadFile as refusal:
        return str(refusal)
    return [intervals(channel) for channel in found.channels], findings.bad_rows, findings.notes


def test_odd_and_damaged_readings_give_the_same_values_and_messages_and_line_numbers():
    luck, kinds = Random(1), set()
    for _ in range(150):
        odd, share = luck.sample(ODDITIES + DAMAGE, 2), luck.choice((0.1, 0.5, 1))
        plain = (readings(START + 3600 * n, [luck.randrange(999)]) for n in range(20))
        rated = (text.replace("<value>", "<tou>1</tou><value>") for text in plain)
        content = feed(
            channel_entries(1, 1, "".join(luck.choice(odd)(t) if luck.random() < share else t for t in rated))
        )
        with patch.object(xml, "_CHUNK", luck.choice((700, 10_000))):
            quick = outcome(content)
            with patch.object(Runs, "take_out", lambda runs, text: text):
                assert quick == outcome(content), content
        kinds.add("refused" if isinstance(quick, str) else "bad rows" if quick[1] else "clean")
    assert kinds == {"refused", "bad rows", "clean"}


def test_a_run_leaves_one_reading_and_all_its_line_ends():
    left = Runs().take_out(f"<block>\n{readings(START, range(50))}</block>")
    assert (left.count("<value>"), left.count("\n")) == (1, 51)
