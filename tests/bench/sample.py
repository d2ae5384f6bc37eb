"""Put a sample cooperative of a given size in the bench's database."""

import psycopg
from django.db import connection

from config.home import Home
from config.servers.postgres import DATABASE, Postgres
from tests.bench import seed
from tests.bench.multiply import multiply


def set_up(accounts, *, keeping):
    if _copy(f"accounts_{accounts}", DATABASE):
        return
    if not _copy("seed", DATABASE):
        _copy("template0", DATABASE)
        seed.plant()
        _copy(DATABASE, "seed")
    multiply(max(1, accounts // seed.ACCOUNTS))
    if keeping:
        _copy(DATABASE, f"accounts_{accounts}")


def _copy(source, target):
    """False if there is no such database to copy."""
    connection.close()
    with psycopg.connect(dbname="postgres", autocommit=True, **Postgres(Home.from_environment()).address) as admin:
        if not admin.execute("SELECT FROM pg_database WHERE datname = %s", [source]).rowcount:
            return False
        admin.execute(f"DROP DATABASE IF EXISTS {target} WITH (FORCE)")
        admin.execute(f"CREATE DATABASE {target} TEMPLATE {source} STRATEGY file_copy")
    return True
