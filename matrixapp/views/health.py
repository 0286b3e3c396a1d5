"""For a load balancer or a monitor. It needs no sign-in, so it tells nothing about any study."""

import logging

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.db.models import Count, Min
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from matrixapp.models import Run

log = logging.getLogger(__name__)


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    try:
        queued = Run.objects.filter(state=Run.State.QUEUED).aggregate(
            count=Count("pk"), oldest=Min("created")
        )
        running = Run.objects.filter(state=Run.State.RUNNING).count()
    except DatabaseError as error:
        log.error("The database does not answer: %s", error)
        return JsonResponse({"status": "no database"}, status=503)
    waited = (timezone.now() - queued["oldest"]).total_seconds() if queued["oldest"] else 0
    return JsonResponse(
        {
            "status": "ok",
            "running": running,
            "queued": queued["count"],
            "longest_wait_seconds": round(waited, 1),
        }
    )
