"""`make bench`: each figure beside its baseline and target. docs/performance.md gives the method."""

import argparse
import os
import platform
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from pkgutil import resolve_name

import django

# In this order, since each leaves the cooperative ready for the next.
AT_EACH_SIZE = ("importing:reads", "billing:billing")
AT_THE_LARGEST = ("printing:print_file", "pages:pages", "billing:idle_night", "importing:intervals")
WITHOUT_A_DATABASE = ("rating:hourly_year",)


def arguments():
    names = [path.partition(":")[2] for path in (*AT_EACH_SIZE, *AT_THE_LARGEST, *WITHOUT_A_DATABASE)]
    parser = argparse.ArgumentParser(prog="make bench ARGS=")
    parser.add_argument("--accounts", type=int, nargs="+", default=[10_000, 100_000], help="multiples of 500")
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    parser.add_argument(
        "--keep", type=Path, metavar="FOLDER", help="keep the sample databases here for today's next run"
    )
    return parser.parse_args()


def chosen(paths, only):
    return [resolve_name(f"tests.bench.{path}") for path in paths if path.partition(":")[2] in only]


def report(figures, accounts=None):
    for figure in figures:
        work = f"{figure.work} ({accounts:,} accounts)" if accounts else figure.work
        verdict = {True: "met", False: "MISSED", None: ""}[figure.met]
        print(f"| {work} | {figure.measured} | {figure.baseline} | {figure.target} | {verdict} |", flush=True)


def measure(options, folder):
    from config.runtime import provide
    from tariffs.common.commands import Needs
    from tariffs.queries import today
    from tests.bench.harness import Bench
    from tests.bench.sample import set_up

    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Work | Measured | Baseline | Target | |\n|---|---|---|---|---|", flush=True)
    for measurement in chosen(WITHOUT_A_DATABASE, options.only):
        report(measurement())
    results = {}
    with provide(Needs.BROKER, new_database=True):
        for accounts in sorted(options.accounts):
            paths = (*AT_EACH_SIZE, *AT_THE_LARGEST) if accounts == max(options.accounts) else AT_EACH_SIZE
            if measurements := chosen(paths, options.only):
                print(f"Setting up {accounts:,} accounts", file=sys.stderr)
                set_up(accounts, keeping=bool(options.keep))
                bench = Bench(accounts, today(), folder, results)
            for measurement in measurements:
                report(measurement(bench), accounts)


def main():
    options = arguments()
    with ExitStack() as stack:
        folder = (options.keep or Path(stack.enter_context(tempfile.TemporaryDirectory()))).resolve()
        for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):  # Never a real cooperative's.
            os.environ.pop(name, None)
        os.environ.update(METERBOOK_HOME=str(folder / "home"), DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        measure(options, folder)


main()
