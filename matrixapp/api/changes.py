"""A study's History: what each change did, undoing one, and going back to before one."""

from datetime import datetime
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router, Schema

from matrixapp.api.studies import caller
from matrixapp.models import Change
from matrixapp.services.accounts.access import Right, fetch, may_edit
from matrixapp.services.history import going_back
from matrixapp.services.history.describing import Description
from matrixapp.services.history.listing import PAGE, latest_changes

router = Router(tags=["History"])


class Listed(Schema):
    id: int
    created: datetime
    author: str | None
    place: str
    texts: list[str]


class Line(Schema):
    """`before` is null for what was added, and `after` for what was deleted."""

    what: str
    before: str | None
    after: str | None


class Effects(Schema):
    """`lines` has up to 100 of the `count` values."""

    summary: list[str]
    count: int
    lines: list[Line]
    warnings: list[str] = []


def _change(request: HttpRequest, id: int, number: int, right: Right) -> tuple[Change, bool]:
    """With whether the caller may change the study's data."""
    scenario = fetch(caller(request), id, right)
    return get_object_or_404(scenario.study.changes.defer("delta"), pk=number), may_edit(scenario)


@router.get("/studies/{int:id}/changes", response=list[Listed])
def list_changes(request: HttpRequest, id: int, before: int | None = Query(None, gt=0, lt=2**63)) -> Any:
    """The latest 100 changes, newest first. For more, give the last one's id as `before`."""
    return latest_changes(fetch(caller(request), id, Right.SEE).study, before)


@router.get("/studies/{int:id}/changes/{int:number}", response=Effects)
def get_change(request: HttpRequest, id: int, number: int, offset: int = Query(0, ge=0)) -> Any:
    """What the change did."""
    told = Description.of(_change(request, id, number, Right.SEE)[0])
    return {"summary": told.summary(), "count": len(told), "lines": told[offset : offset + PAGE]}


@router.post("/studies/{int:id}/changes/{int:number}/undo", response=Effects)
def undo_change(request: HttpRequest, id: int, number: int, dry_run: bool = False) -> Any:
    """Take back this change, and leave the later ones."""
    change, editor = _change(request, id, number, Right.CHOOSE)
    return going_back.go_back(change=change, alone=True, may_edit=editor, dry_run=dry_run)


@router.post("/studies/{int:id}/changes/{int:number}/go-back", response=Effects)
def go_back_before_change(request: HttpRequest, id: int, number: int, dry_run: bool = False) -> Any:
    """Return the study to how it was before this change."""
    change, editor = _change(request, id, number, Right.CHOOSE)
    return going_back.go_back(change=change, alone=False, may_edit=editor, dry_run=dry_run)
