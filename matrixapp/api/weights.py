"""Weights from comparisons, with no study."""

from codecs import BOM_UTF8
from collections import Counter

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router
from ninja.errors import ValidationError
from pydantic import ValidationError as Misfit

from matrixapp.api.inputs import GivenComparison, Strict, Text
from matrixapp.api.studies import check_length, json_response, sent_file
from matrixapp.sheets.comparisons.fields import weights_fields
from matrixapp.sheets.comparisons.members import TableFile, WeighedTables, weigh_tables
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.format.panel_checks import comparison_faults
from matrixapp.study.format.sizes import MOST_MEMBERS
from matrixapp.study.schema import Comparison, Method
from matrixapp.study.weighing.weights import MOST_NAMES, among, weigh_together

router = Router(tags=["Panel"])
FILES = {"type": "object", "properties": {"table": {"type": "array", "items": {"format": "binary"}}}}
BODY = {
    "requestBody": {
        "required": True,
        "description": "A file of comparison tables, a form with several, or JSON: "
        "{members: [{name, comparisons: [{more, less, times}]}]}, perhaps with all the `names` in order.",
        "content": {
            "application/json": {"schema": {"type": "object"}},
            "application/octet-stream": {},
            "multipart/form-data": {"schema": FILES},
        },
    }
}


class Comparer(Strict):
    name: Text
    comparisons: list[GivenComparison]


class Comparers(Strict):
    members: list[Comparer]
    names: list[Text] | None = None


def _read(data: bytes) -> Comparers:
    """With the same 422 as any other call's JSON gets."""
    try:
        return Comparers.model_validate_json(data)
    except Misfit as error:
        faults = error.errors(include_url=False, include_context=False, include_input=False)
        raise ValidationError([dict(each) for each in faults]) from None


def _named(answers: list[Comparison]) -> list[str]:
    return list(dict.fromkeys(name for each in answers for name in (each.more, each.less)))


def _faults(given: Comparers, answers: dict[str, list[Comparison]], names: list[str]) -> list[str]:
    listed = {"member": [each.name for each in given.members], "name": names}
    faults = [
        f"The {kind} {quoted(name)} is listed twice."
        for kind, own in listed.items()
        for name, count in Counter(own).items()
        if count > 1
    ]
    for member, own in answers.items():
        unknown = [name for name in _named(own) if name not in names]
        causes = [f"{quoted(name)} is not among the `names`.{suggestion(name, names)}" for name in unknown]
        faults += [f"{quoted(member)}: {cause}" for cause in (*causes, *comparison_faults(own, {}))]
    return faults


def _weighed(given: Comparers, method: Method) -> WeighedTables:
    if not 1 <= len(given.members) <= MOST_MEMBERS:
        raise StudyError(f"Give from 1 to {MOST_MEMBERS} members, not {len(given.members):,}.")
    answers = {member.name: [each.answer() for each in member.comparisons] for member in given.members}
    names = given.names or _named([each for own in answers.values() for each in own])
    if len(names) > MOST_NAMES:
        raise StudyError(f"Up to {MOST_NAMES} things can be weighed, not {len(names):,}.")
    if faults := _faults(given, answers, names):
        raise StudyError(*faults)
    silent = [member for member, own in answers.items() if not among(names, own)]
    notes = [f"{quoted(member)}: left out, since they judged no pair." for member in silent]
    return WeighedTables(method, answers, weigh_together(names, answers, method), notes)


@router.post("/weights", openapi_extra=BODY)
def find_weights(
    request: HttpRequest, method: Method = "geometric", sheet: str = Query("", max_length=100)
) -> HttpResponse:
    """Weights that add up to 1, and how consistent each member is. Each table is one member's answers."""
    if request.content_type == "multipart/form-data":
        check_length(request)
        uploads = [upload for _, own in request.FILES.lists() for upload in own]
        files = [TableFile(upload.name or "Table", upload.read()) for upload in uploads]
    elif (text := (data := sent_file(request)).removeprefix(BOM_UTF8)).lstrip().startswith((b"{", b"[{")):
        return json_response(weights_fields(_weighed(_read(text), method)))
    else:
        files = [TableFile("", data)] if data else []
    return json_response(weights_fields(weigh_tables(files, method, sheet=sheet)))
