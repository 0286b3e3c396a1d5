"""Sharing a study, the administrator's list of people, and a user's tokens."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import PermissionDenied
from django.db.models import Case, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode
from django.views.decorators.cache import never_cache

from matrixapp.models import Member
from matrixapp.services.accounts import people as service
from matrixapp.services.accounts.access import scenarios_of
from matrixapp.services.accounts.lockouts import let_in, locked_out
from matrixapp.study.errors import StudyError
from matrixapp.views.workspace import open_scenario, page, paged, user_of

MEANINGS = {
    Member.Role.VIEWER: "sees everything, asks questions and exports",
    Member.Role.DECIDER: "also changes scenarios and their limits, solves and accepts",
    Member.Role.ANALYST: "edits everything and solves, but does not accept",
    Member.Role.OWNER: "does all of that, and shares or deletes the study",
}
SUGGESTED = 500


def share(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    username = request.POST.get("username", "").strip()
    fault = ""
    if request.method == "POST":
        try:
            service.share(study=study, username=username, role=request.POST.get("role", ""))
            kept = scenarios_of(user_of(request)).filter(pk=key, role=Member.Role.OWNER).exists()  # type: ignore[misc]
            return redirect("share", key) if kept else redirect("home")
        except StudyError as error:
            fault = str(error)
    others = User.objects.filter(is_active=True).exclude(pk=study.owner_id).order_by("username")
    return page(
        request,
        scenario,
        "accounts/share.html",
        "",
        members=study.members.select_related("user"),
        roles=[(role.value, role.label, meaning) for role, meaning in MEANINGS.items()],
        usernames=others.values_list("username", flat=True)[:SUGGESTED],
        username=username,
        fault=fault,
    )


def _link(request: HttpRequest, user: User) -> dict[str, str]:
    """It works until the password is set, since its token is signed with the one before."""
    parts = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return {"link": request.build_absolute_uri(reverse("welcome", args=parts)), "invited": user.username}


@never_cache
def people(request: HttpRequest) -> HttpResponse:
    if not user_of(request).is_superuser:
        raise PermissionDenied("Only an administrator manages people.")
    posted, context = request.POST, {}
    do, _, number = posted.get("do", "").partition(":")
    if do == "invite":
        try:
            user = service.invite(
                username=posted.get("username", "").strip(), administrator="admin" in posted
            )
            context = _link(request, user)
        except StudyError as error:
            context = {"fault": str(error), "username": posted.get("username", "")}
    elif do == "let-in" and number.isdecimal():
        user = get_object_or_404(User, pk=int(number))
        let_in(user=user)
        messages.success(request, f"{user.username} can sign in again.")
        return redirect("people")
    elif do in ("reset", "off", "on") and number.isdecimal():
        user = get_object_or_404(User.objects.exclude(pk=user_of(request).pk), pk=int(number))
        if do != "reset":
            service.set_active(user=user, active=do == "on")
            return redirect("people")
        service.lock_out(user=user)
        context = _link(request, user)
    locked = locked_out()
    locked_first = Case(When(username__in=locked, then=0), default=1)
    listed = paged(request, User.objects.order_by(locked_first, "username"), 100)
    rows = [(each, locked.get(each.username, [])) for each in listed]
    return render(request, "accounts/people.html", {"listed": listed, "rows": rows, **context})


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    secret = ""
    if (number := request.POST.get("revoke", "")).isdecimal():
        service.revoke_token(user=user, key=int(number))
        messages.success(request, "The token no longer works.")
        return redirect("tokens")
    if name := request.POST.get("name", "").strip()[:100]:
        secret = service.issue_token(user=user, name=name)
    return render(request, "accounts/tokens.html", {"tokens": user.tokens.all(), "secret": secret})
