"""The API as a whole: its token, its errors and its documentation."""

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI, Swagger
from ninja.security import HttpBearer

from matrixapp.api import (
    changes,
    comments,
    panel,
    panel_members,
    periods,
    reviews,
    runs,
    slide_templates,
    studies,
    weights,
)
from matrixapp.services.accounts.people import user_with
from matrixapp.services.runs.lifecycle import BusyError
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import TooLargeError


class Token(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := user_with(token):
            request.user = user
        return user


api = NinjaAPI(
    title="Stratmatrix",
    version="1",
    description="Make a token under your name in the web application. It has your rights.",
    urls_namespace="api",
    auth=Token(),
    docs=Swagger(settings={"validatorUrl": None}),
)
api.add_router("", studies.router)
api.add_router("", periods.router)
api.add_router("", runs.router)
api.add_router("", reviews.router)
api.add_router("", panel.router)
api.add_router("", panel_members.router)
api.add_router("", weights.router)
api.add_router("", changes.router)
api.add_router("", comments.router)
api.add_router("", slide_templates.router)


def _status_of(error: StudyError) -> int:
    if isinstance(error, BusyError):
        return 429
    return 413 if isinstance(error, TooLargeError) else 400


@api.exception_handler(StudyError)
def _bad_input(request: HttpRequest, error: StudyError) -> HttpResponse:
    return api.create_response(
        request, {"detail": str(error), "faults": error.faults}, status=_status_of(error)
    )


@api.exception_handler(PermissionDenied)
def _not_allowed(request: HttpRequest, error: PermissionDenied) -> HttpResponse:
    return api.create_response(request, {"detail": str(error)}, status=403)
