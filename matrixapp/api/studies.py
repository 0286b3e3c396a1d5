"""Putting and getting studies."""

from typing import Any, Literal, cast

from django.conf import settings
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from ninja import Router, Schema, Status
from ninja.errors import HttpError

from matrixapp.models import Scenario
from matrixapp.services.accounts.access import Right, fetch, role_of, scenarios_of
from matrixapp.services.locks import lock
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study, replace_study
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.study.format.files import to_json
from matrixapp.study.schema import Study

router = Router(tags=["Studies"])
FILE = {
    "requestBody": {
        "required": True,
        "description": "A study file in format 1, or a study workbook.",
        "content": {"application/json": {"schema": {"type": "object"}}, "application/octet-stream": {}},
    }
}


class Listed(Schema):
    """One scenario of a study. Its id is the number in the address of its pages."""

    id: int
    name: str
    scenario: str
    role: str


def caller(request: HttpRequest) -> User:
    return cast(User, request.user)  # the token has been checked


def _listed(scenario: Scenario) -> Listed:
    return Listed(id=scenario.pk, name=scenario.study.name, scenario=scenario.name, role=role_of(scenario))


def check_length(request: HttpRequest) -> None:
    if int(request.headers.get("Content-Length") or 0) > settings.UPLOAD_LIMIT_BYTES:
        raise HttpError(413, f"The file is larger than {settings.UPLOAD_LIMIT_BYTES // 2**20} MB.")


def sent_file(request: HttpRequest) -> bytes:
    check_length(request)
    return request.read()


def json_response(value: object, status: int = 200) -> HttpResponse:
    """With exact numbers."""
    return HttpResponse(to_json(value), content_type="application/json", status=status)


def _sent(request: HttpRequest) -> Study:
    return open_study(sent_file(request))


def _tag(scenario: Scenario) -> str:
    return f'"{scenario.study.revision}-{scenario.revision}"'


@router.get("/studies", response=list[Listed])
def list_studies(request: HttpRequest) -> Any:
    """Every scenario that you may see."""
    return [_listed(scenario) for scenario in scenarios_of(caller(request))]


@router.post("/studies", response={201: Listed}, openapi_extra=FILE)
def add_study(request: HttpRequest) -> Any:
    """Store a new study, which you own."""
    scenario = create_study(owner=caller(request), content=_sent(request))
    return Status(201, _listed(fetch(caller(request), scenario.pk, Right.SEE)))


@router.get("/studies/{int:id}", url_name="study")
def get_study(
    request: HttpRequest, id: int, format: Literal["json", "xlsx", "gmpl", "lp", "mps"] = "json"
) -> HttpResponse:
    """The study file, its workbook, or its model for another solver. The ETag names this version.

    If another solver may miss the model's best plan, the header X-Warning says why.
    """
    scenario = fetch(caller(request), id, Right.SEE)
    warnings: list[str] = []
    content = export_study(load_study(scenario), format, warnings.append)
    kind = "application/json" if format == "json" else "application/octet-stream"
    headers = {"ETag": _tag(scenario)} | ({"X-Warning": " ".join(warnings)} if warnings else {})
    return HttpResponse(content, content_type=kind, headers=headers)


@router.put("/studies/{int:id}", response=Listed, url_name="study", openapi_extra=FILE)
def put_study(request: HttpRequest, id: int) -> Any:
    """Replace the facts and this scenario's choices. Runs stay.

    With If-Match, it is refused if anyone has changed the study since that ETag.
    """
    scenario, content = fetch(caller(request), id, Right.EDIT), _sent(request)
    with lock(scenario.study_id):
        scenario = fetch(caller(request), id, Right.EDIT)
        if request.headers.get("If-Match", "*") not in ("*", _tag(scenario)):
            raise HttpError(412, "The study has changed since you got it.")
        replace_study(scenario=scenario, content=content)
    return _listed(scenario)
