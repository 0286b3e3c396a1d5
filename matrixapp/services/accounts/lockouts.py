"""Who has been shut out for giving wrong passwords, and letting them in again."""

from collections import defaultdict

from axes.attempts import get_cool_off_threshold
from axes.models import AccessAttempt
from axes.utils import reset
from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Sum


def locked_out() -> dict[str, list[str]]:
    """The addresses from which each user cannot sign in just now, by username."""
    recent = AccessAttempt.objects.filter(
        attempt_time__gte=get_cool_off_threshold(), username__in=User.objects.values("username")
    )
    counted = recent.values_list("username", "ip_address").annotate(failures=Sum("failures_since_start"))
    addresses = defaultdict(list)
    for username, address, _ in counted.filter(failures__gte=settings.AXES_FAILURE_LIMIT).order_by(
        "ip_address"
    ):
        addresses[username].append(address or "an unknown address")
    return dict(addresses)


def let_in(*, user: User) -> None:
    reset(username=user.username)
