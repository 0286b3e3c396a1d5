"""For a load balancer or a monitor. It needs no sign-in, so it tells nothing about any study."""

import logging
from datetime import datetime
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.db.models import Count, Min
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from matrixapp.jobs import pulse
from matrixapp.models import Run
from matrixapp.services.upkeep import daily_backups
from matrixapp.services.upkeep.health import try_writing
from matrixapp.services.upkeep.outages import Outage, disconnect, outage_of

log = logging.getLogger(__name__)


def _seconds_since(moment: datetime | None) -> float | None:
    return round((timezone.now() - moment).total_seconds(), 1) if moment else None


def _figures() -> dict[str, Any]:
    queued = Run.objects.filter(state=Run.State.QUEUED).aggregate(count=Count("pk"), oldest=Min("created"))
    return {
        "running": Run.objects.filter(state=Run.State.RUNNING).count(),
        "queued": queued["count"],
        "longest_wait_seconds": _seconds_since(queued["oldest"]) or 0,
        "workers": pulse.living_workers(),
        "backup_age_seconds": _seconds_since(daily_backups.last_taken()),
    }


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    figures = {}
    try:
        figures = _figures()
        try_writing()
        pulse.try_writing()
    except Exception as error:
        if not (outage_of(error) or isinstance(error, DatabaseError)):
            raise
        log.error("The database cannot be used: %s", error)
        disconnect()
        return JsonResponse({"status": outage_of(error) or Outage.AWAY, **figures}, status=503)
    if not figures["workers"] and request.GET.get("only") != "server":
        return JsonResponse({"status": "no worker", **figures}, status=503)
    return JsonResponse({"status": "ok", **figures})
