"""How a database stands against the migrations of this release."""

from enum import Enum, auto
from importlib.util import find_spec
from pkgutil import iter_modules

from django.apps import apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

OWN_APPS = {"tariffs", "members", "billing", "retail_access"}
Migrations = set[tuple[str, str]]


class Schema(Enum):
    EMPTY = auto()
    OLDER = auto()
    CURRENT = auto()
    NEWER = auto()


def applied_migrations() -> Migrations:
    return set(MigrationRecorder(connection).applied_migrations())


def schema_of(applied: Migrations) -> Schema:
    if applied == _migration_files():  # The usual case, settled without importing any of them.
        return Schema.CURRENT
    if not any(app in OWN_APPS for app, _ in applied):
        return Schema.EMPTY
    loader = MigrationLoader(None)
    squashed = {key for migration in loader.replacements.values() for key in migration.replaces}
    if applied - loader.disk_migrations.keys() - squashed:
        return Schema.NEWER
    return Schema.OLDER if loader.graph.nodes.keys() - applied else Schema.CURRENT


def _migration_files() -> Migrations:
    found = set()
    for app in apps.get_app_configs():
        if spec := find_spec(f"{app.name}.migrations"):
            modules = iter_modules(spec.submodule_search_locations or [])
            found |= {(app.label, module.name) for module in modules if not module.name.startswith("_")}
    return found
