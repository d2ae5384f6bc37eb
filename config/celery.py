import os
from typing import Any

from celery import Celery, signals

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
