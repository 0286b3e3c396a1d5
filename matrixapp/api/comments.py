"""Comments on the objects and on a scenario's plan."""

from typing import Any, Literal

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Router, Schema, Status

from matrixapp.api.studies import caller
from matrixapp.models import Comment, Scenario
from matrixapp.services.accounts.access import Right, fetch, role_of
from matrixapp.services.comments import listing, writing
from matrixapp.study.errors import StudyError

router = Router(tags=["Comments"])


class NewComment(Schema):
    """A step is its `object` ending in the area `to`, which is null for outside."""

    text: str
    about: Literal["plan", "step", "object"] = "plan"
    object: str = ""
    to: str | None = None


def _listed(scenario: Scenario, number: int) -> listing.ListedComment:
    return next(each for each in listing.list_comments(scenario) if each.id == number)


def _comment(request: HttpRequest, id: int, number: int) -> tuple[Scenario, Comment]:
    scenario = fetch(caller(request), id, Right.SEE)
    comments = scenario.study.comments
    own = comments.filter(scenario_key=scenario.pk) | comments.filter(scenario_key=None)
    return scenario, get_object_or_404(own, pk=number)


@router.get("/studies/{int:id}/comments", response=list[listing.ListedComment], url_name="comments")
def list_comments(request: HttpRequest, id: int) -> Any:
    """Those on the objects and on this scenario's plan, oldest first."""
    return listing.list_comments(fetch(caller(request), id, Right.SEE))


@router.post("/studies/{int:id}/comments", response={201: listing.ListedComment}, url_name="comments")
def add_comment(request: HttpRequest, id: int, new: NewComment | None = None) -> Any:
    """Anyone who sees the study may comment."""
    scenario = fetch(caller(request), id, Right.SEE)
    if new is None:
        raise StudyError("Send the comment as a JSON object with a `text`.")
    if bool(new.object) == (new.about == "plan") or (new.to is not None and new.about != "step"):
        raise StudyError(
            "A comment about an object needs `object`; about a step, `to` too; about the plan, neither."
        )
    subject = writing.subject_in(scenario, new.object, (new.to or "") if new.about == "step" else None)
    comment = writing.add_comment(scenario=scenario, author=caller(request), subject=subject, text=new.text)
    return Status(201, _listed(scenario, comment.pk))


@router.post("/studies/{int:id}/comments/{int:number}/settle", response=listing.ListedComment)
def settle_comment(request: HttpRequest, id: int, number: int, settled: bool = True) -> Any:
    """Or, with `settled=false`, open it again."""
    scenario, comment = _comment(request, id, number)
    writing.settle_comment(comment=comment, user=caller(request), role=role_of(scenario), settled=settled)
    return _listed(scenario, number)


@router.delete("/studies/{int:id}/comments/{int:number}", response={204: None})
def delete_comment(request: HttpRequest, id: int, number: int) -> Any:
    """For its author or an owner."""
    scenario, comment = _comment(request, id, number)
    writing.delete_comment(comment=comment, user=caller(request), role=role_of(scenario))
    return Status(204, None)
