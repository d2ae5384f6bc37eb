"""The modules that `make test` leaves to `make slow-test`, so that it stays under five minutes on two cores."""

from fnmatch import fnmatch
from pathlib import Path

import pytest

SLOW = (
    # They start real processes.
    "config/test_commands.py",
    "config/test_nightly.py",
    "config/test_servers.py",
    "config/test_workers.py",
    # They spend their time drawing admin pages and PDFs.
    "*_page.py",
    "*_pages.py",
    "billing/bill_messages/*",
    "billing/notices/test_print_files.py",
    "members/accounts/test_tasks.py",
    "members/cooperative/*",
    "tariffs/editing/*",
    # They load whole books, or live through many months.
    "billing/advice/*",
    "billing/collections/test_state_machine.py",
    "billing/figures/*",
    "billing/impact/*",
    "billing/parallel_run/*",
    "billing/plans/*",
    "billing/runs/test_true_ups.py",
    "billing/service_orders/*",
    "retail_access/api/*",
    "retail_access/supplier_billing/*",
    "tariffs/books/test_loading.py",
)


def _is_listed(path):
    module = path.relative_to(Path(__file__).parent).as_posix()
    return any(fnmatch(module, pattern) for pattern in SLOW)


def pytest_ignore_collect(collection_path, config):
    """Importing a module only to leave its tests out takes a good part of the five minutes."""
    if "not slow" in config.option.markexpr and fnmatch(collection_path.name, "test_*.py"):
        return _is_listed(collection_path) or "\npytestmark = pytest.mark.slow" in collection_path.read_text() or None
    return None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if _is_listed(item.path):
            item.add_marker(pytest.mark.slow)
