from typing import Any

from django.apps import apps
from django.core.management.base import CommandParser
from django.core.management.commands import migrate
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations import RunPython, RunSQL
from django.db.migrations.executor import MigrationExecutor

from config.schema import OWN_APPS


class Command(migrate.Command):
    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--replay", action="store_true", help="Build even a new database migration by migration.")

    def handle(self, *args: Any, **options: Any) -> None:
        if not any(
            options[name] for name in ("replay", "app_label", "fake", "fake_initial", "plan", "check_unapplied")
        ):
            create_tables_if_new(connections[options["database"]])
        super().handle(*args, **options)


def create_tables_if_new(connection: BaseDatabaseWrapper) -> None:
    """Make a new database's tables straight from the models, and record their migrations as applied.

    Replaying the migrations gives the same schema many times slower, since Django rebuilds the models at each step.
    """
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    own = {key: migration for key, migration in graph.nodes.items() if key[0] in OWN_APPS}
    steps = [step for migration in own.values() if migration for step in migration.operations]
    if own.keys() & executor.loader.applied_migrations.keys() or any(isinstance(s, RunPython | RunSQL) for s in steps):
        return
    executor.migrate([key for key in graph.leaf_nodes() if key not in own])
    with connection.schema_editor() as editor:
        for model in apps.get_models():
            if model._meta.app_label in OWN_APPS and model._meta.can_migrate(connection):
                editor.create_model(model)
        for key in sorted(own):
            executor.recorder.record_applied(*key)
