"""The thread that takes a server's daily backup."""

import logging

from django.conf import settings

from matrixapp.jobs.threads import repeat
from matrixapp.services.upkeep.daily_backups import take_if_due
from matrixapp.study.errors import StudyError

LOOK_SECONDS = 3600

log = logging.getLogger(__name__)


def _back_up() -> None:
    try:
        take_if_due()
    except (StudyError, OSError) as error:
        log.error("There is no daily backup yet, and the next try is in an hour. %s", error)


def start_daily_backups() -> None:
    if settings.DAILY_BACKUPS and not settings.DATABASE_URL:
        repeat(_back_up, pause=LOOK_SECONDS, name="backups")
