"""Handing a night to the workers. The task itself is in `config`, which alone can see every app's steps."""

from celery import signature

from billing.nightly.models import Night
from tariffs.common.workers import hand_out

RUN_NIGHT = "config.tasks.run_night"


def queue_night(night: Night) -> None:
    hand_out([signature(RUN_NIGHT, [night.pk])])


def resume_night(night: Night) -> None:
    night.claim_stalled()
    queue_night(night)
