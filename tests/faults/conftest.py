import shutil
from contextlib import ExitStack, closing, contextmanager

import pytest
from django.contrib.auth.models import User

from billing.runs.billing import bill_accounts
from config.home import Home
from members.accounts.models import Account, Delivery
from tests.builders import open_account, read, set_figure
from tests.faults.office import ACCOUNTS, DATABASE, DUE, LAST_BILLED, Office
from tests.faults.servers import Servers
from tests.support.commands import Meterbook


@pytest.fixture(scope="package")
def servers(tmp_path_factory, django_db_blocker):
    """With two databases to copy: `empty` has the Thumb book, and `due` has accounts that are read and due as well."""
    folder = tmp_path_factory.mktemp("outside")
    home = Home(folder / "servers")
    with home.opened(), closing(Servers(home)) as servers:
        servers.start_postgres()
        servers.create("empty")
        with closing(Meterbook(folder / "home")) as meterbook:
            meterbook.env |= servers.environment("empty")
            meterbook("init", "--book", "thumb")
        servers.create("due", template="empty")
        with django_db_blocker.unblock(), servers.for_django("due"):
            User.objects.create_superuser("sample-admin")  # Until there is one, every page leads to the set-up.
            _open_accounts()
        yield servers
    shutil.rmtree(folder)


def _open_accounts():
    set_figure("pscr", "-0.00558", DUE)
    accounts = [open_account(opening=1000, email=f"sample{n}@example.com") for n in range(ACCOUNTS)]
    Account.objects.filter(pk__in=[each.pk for each in accounts[::6]]).update(delivery=Delivery.EMAIL)
    for account in accounts:
        read(account, LAST_BILLED, 2000)
        read(account, DUE, 3000)
    assert len(bill_accounts([each.pk for each in accounts], on=LAST_BILLED).bills) == ACCOUNTS


@contextmanager
def _office(servers, template, folder, blocker):
    servers.create(DATABASE, template)
    servers.start_redis()
    with ExitStack() as stack:
        stack.callback(servers.stop_redis)
        stack.enter_context(blocker.unblock())
        stack.enter_context(servers.for_django(DATABASE))
        yield stack.enter_context(closing(Office(servers, folder)))


@pytest.fixture
def office(servers, tmp_path, django_db_blocker):
    with _office(servers, "due", tmp_path, django_db_blocker) as office:
        yield office


@pytest.fixture
def empty_office(servers, tmp_path, django_db_blocker):
    with _office(servers, "empty", tmp_path, django_db_blocker) as office:
        yield office
