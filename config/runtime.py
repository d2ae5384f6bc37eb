"""Provides what a command needs: the home, its servers, an up-to-date database and workers."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection, connections

from config.backups.swap import refuse_if_cut_off
from config.home import Home
from config.presence import Presence, present
from config.roles import install_roles
from config.schema import Schema, applied_migrations, schema_of
from config.servers.postgres import Postgres
from config.servers.valkey import Valkey
from tariffs.common.commands import Needs
from tariffs.common.errors import Refusal
from tariffs.queries import current_book

RUN_INIT = "Run `meterbook init --book NAME` first, with the name or file of your rate book, or `meterbook serve`."
_UNFIT = {
    Schema.EMPTY: f"The database is empty. {RUN_INIT}",
    Schema.OLDER: "The database needs upgrading. Run `meterbook init` (or `meterbook init --book NAME`) first.",
    Schema.NEWER: "The database is from a newer release of Meterbook. Install that release, or restore a backup.",
}


@contextmanager
def provide(needs: Needs, *, new_database: bool = False) -> Iterator[None]:
    """Hold what `needs` names for the length of the block. With `new_database` it may be absent or out of date."""
    home = Home(settings.METERBOOK_HOME)
    with ExitStack() as stack:
        if needs >= Needs.DATABASE:
            if not new_database:
                require_database()
            stack.enter_context(database())
            if not new_database:
                require_schema(Schema.CURRENT)
        if needs >= Needs.BROKER:
            from config.workers import command_workers, require_broker  # Slow to import, and most commands do without.

            if not settings.REDIS_URL:
                stack.enter_context(Valkey(home).running())
            require_broker()
        if needs >= Needs.WORKERS:
            _analyse_changed_tables()
            with suppress(Refusal):  # There may be none yet.
                current_book()  # Once, before the workers fork.
            stack.enter_context(command_workers())
        yield


@contextmanager
def database() -> Iterator[Presence]:
    """Open the home and its database, making them if need be, in whatever state they are."""
    home = Home(settings.METERBOOK_HOME)
    with ExitStack() as stack:
        stack.enter_context(home.opened())
        if not settings.DATABASE_URL:
            server = Postgres(home)
            stack.enter_context(server.running())
            server.create_database()
        stack.callback(connections.close_all)
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise Refusal(f"Cannot connect to the database: {str(error).splitlines()[0]}") from error
        presence = stack.enter_context(present(home))
        settings.SECRET_KEY = settings.GIVEN_SECRET_KEY or home.secret_key()
        yield presence


def require_database() -> None:
    """Refuse where it is plain, without starting anything, that the home was never set up."""
    home = Home(settings.METERBOOK_HOME)
    try:
        if not settings.DATABASE_URL and not Postgres(home).data.exists():
            raise Refusal(f"There is no database in {home.path}. {RUN_INIT}")
    except PermissionError as error:
        raise Refusal(f"Cannot open the home {home.path}: {error.strerror}.") from error


def require_schema(*fit: Schema) -> Schema:
    refuse_if_cut_off(Home(settings.METERBOOK_HOME))
    if (schema := schema_of(applied_migrations())) not in fit:
        raise Refusal(_UNFIT[schema])
    return schema


def take_turn_to_migrate() -> None:
    """The lock is held until the connection closes, so a second `init` waits for the whole of the first."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(hashtext('meterbook migrate'))")


def migrate() -> None:
    """Create or upgrade the tables and the staff roles."""
    take_turn_to_migrate()
    call_command("migrate", verbosity=0, interactive=False)
    install_roles()


def _analyse_changed_tables() -> None:
    """An embedded server stops as soon as an import ends, often before autovacuum has told the planner about it."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT relid::regclass::text FROM pg_stat_user_tables WHERE n_mod_since_analyze > 500 + n_live_tup / 10"
        )
        if tables := [name for (name,) in cursor.fetchall()]:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {', '.join(tables)}")
