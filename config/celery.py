import os
from typing import Any

from celery import Celery, Task, signals, states
from django.db import close_old_connections, connections

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")  # Django's checks would load every admin page in each worker.

app = Celery("meterbook")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()  # For web threads, which have no current app of their own.
app.autodiscover_tasks()


def outlast_the_broker() -> None:
    """For a worker or the scheduler. Left to itself, Celery gives up on Redis after 100 tries."""
    app.conf.broker_connection_max_retries = None


@signals.setup_logging.connect
def keep_django_logging(**kwargs: Any) -> None:
    """Celery leaves logging alone when this signal has a receiver."""


@signals.task_prerun.connect
def check_the_connection(task: Task, **kwargs: Any) -> None:
    if not task.request.is_eager:
        close_old_connections()


@signals.task_postrun.connect
def close_the_connection(task: Task, state: str, **kwargs: Any) -> None:
    """Closing lets go of any lock left behind. A task that leaves none may keep it, and the server's warm caches."""
    if not task.request.is_eager and not (state == states.SUCCESS and getattr(task, "keeps_connection", False)):
        connections.close_all()
