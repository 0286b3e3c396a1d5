"""Roles, and the one lookup that fetches a scenario and authorises its use."""

from enum import StrEnum

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import Case, OuterRef, QuerySet, Subquery, Value, When
from django.shortcuts import get_object_or_404

from matrixapp.models import Member, Scenario

Role = Member.Role


class Right(StrEnum):
    SEE = "see it"
    CHOOSE = "change its scenarios or solve it"
    EDIT = "change its data"
    ACCEPT = "accept a plan"
    MANAGE = "share or delete it"


RIGHTS: dict[str, set[Right]] = {
    Role.OWNER: set(Right),
    Role.ANALYST: {Right.SEE, Right.CHOOSE, Right.EDIT},
    Role.DECIDER: {Right.SEE, Right.CHOOSE, Right.ACCEPT},
    Role.VIEWER: {Right.SEE},
}


def scenarios_of(user: User, *, deleted: bool = False) -> QuerySet[Scenario]:
    """Those that the user may see, each with the user's `role`."""
    shared = Subquery(Member.objects.filter(study=OuterRef("study"), user=user).values("role"))
    role = Case(When(study__owner=user, then=Value(Role.OWNER.value)), default=shared)
    listed = Scenario.objects.annotate(role=role).filter(
        role__isnull=False, study__deleted__isnull=not deleted
    )
    return listed.select_related("study")


def role_of(scenario: Scenario) -> Role:
    """Of a scenario that came from `scenarios_of`."""
    return Role(scenario.role)  # type: ignore[attr-defined]


def may_edit(scenario: Scenario) -> bool:
    return Right.EDIT in RIGHTS[role_of(scenario)]


def require(scenario: Scenario, right: Right) -> None:
    if right not in RIGHTS[role := role_of(scenario)]:
        raise PermissionDenied(f"Your role in this study is {role.label.lower()}, so you may not {right}.")


def fetch(user: User, key: int, right: Right, *, deleted: bool = False) -> Scenario:
    """A scenario that is not shared with the user is as absent as one that does not exist."""
    scenario = get_object_or_404(scenarios_of(user, deleted=deleted), pk=key)
    require(scenario, right)
    return scenario
