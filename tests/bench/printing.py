"""The print file, drawn by one process, beside the plainest pages that ReportLab can make."""

import json
import re
import time
from io import BytesIO
from pathlib import Path

from reportlab.pdfgen.canvas import Canvas

from billing.notices.printing import draw_part, make_print_file, undrawn
from billing.paper.type import REGULAR, embedded
from tariffs.queries import today
from tests.bench.harness import Figure

PARTS = 8
PLAIN_PAGES, PLAIN_LINES = 500, 60


def plain_pages():
    """Pages a second, each of them lines of text in the bill's typeface."""
    embedded(REGULAR)
    started, canvas = time.perf_counter(), Canvas(BytesIO())
    for page in range(PLAIN_PAGES):
        canvas.setFont(REGULAR, 9)
        for line in range(PLAIN_LINES):
            canvas.drawString(36, 750 - 12 * line, f"Energy charge {page} kWh, line {line}")
        canvas.showPage()
    canvas.save()
    return PLAIN_PAGES / (time.perf_counter() - started)


def _peak_megabytes():
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def draw_first_parts():
    """Runs in a process of its own, so that the memory is a worker's and not the bench's."""
    started = time.perf_counter()
    made = make_print_file(on=today())
    gathering = (time.perf_counter() - started) / made.pieces
    started, pieces, peaks = time.perf_counter(), 0, []
    for part in made.parts.order_by("number")[:PARTS]:
        draw_part(part.pk)
        pieces += len(part.notice_ids)
        peaks.append((pieces, _peak_megabytes()))
    rate = 1 / (gathering + (time.perf_counter() - started) / pieces)
    assert sum(made.parts.exclude(pdf=None).values_list("pages", flat=True)) >= pieces
    print(json.dumps([rate, peaks]))


def print_file(bench):
    if "billing" not in bench.results:
        bench.command("run_billing", "--date", bench.today)
    process = bench.start("shell", "-c", f"from {__name__} import draw_first_parts; draw_first_parts()")
    output, _ = process.communicate()
    assert not process.returncode, output
    undrawn().update(pages=0)  # Drawing the rest would keep the workers busy through the later measurements.
    rate, peaks = json.loads(output.splitlines()[-1])
    yield Figure(
        "The print file",
        f"{rate:,.0f} bills a second in one process",
        f"Plain ReportLab pages of {PLAIN_LINES} lines: {plain_pages():,.0f} a second",
        "100 a second per core",
        rate >= 100,
    )
    (few, early), (many, late) = peaks[len(peaks) // 5], peaks[-1]
    yield Figure(
        "The print file: peak memory",
        f"{late:.0f} MB after {many:,} bills",
        f"{early:.0f} MB after {few:,}",
        "Within 1.1×",
        late <= early * 1.1,
    )
