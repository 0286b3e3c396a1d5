"""Starting, watching, closing and applying a study's panel."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from ninja import Router, Status
from ninja.errors import HttpError

from matrixapp.api.inputs import Exact, Strict, Text, number_of
from matrixapp.api.studies import caller, json_response
from matrixapp.models import Scenario, Study
from matrixapp.services.accounts.access import Right, fetch
from matrixapp.services.locks import lock, snapshot
from matrixapp.services.panel import running
from matrixapp.services.panel.applying import apply_result
from matrixapp.services.panel.progress import Progress, Questionnaire, progress_of
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.panel import SETTINGS, panel_of
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.panel.spread import effect_fields, result_fields
from matrixapp.study.schema import Method

router = Router(tags=["Panel"])
PANEL = "/studies/{int:id}/panel"


class PanelSettings(Strict):
    """What is left out stays. Members see the `title` and the `brief`, and rate from `min` to `max`."""

    title: Text | None = None
    brief: Text | None = None
    method: Method | None = None
    min: Exact | None = None
    max: Exact | None = None


def edited_study(request: HttpRequest, id: int) -> Study:
    return fetch(caller(request), id, Right.EDIT).study


def member_fields(progress: Progress) -> dict[str, Any]:
    member, link = progress.member, progress.link
    return {
        "id": member.pk,
        "name": member.name,
        "compares": member.compares,
        "rates": member.rates,
        "answered": progress.answered,
        "asked": progress.asked,
        "finished": progress.is_finished,
        "has_link": link is not None,
    }


def _question_fields(questions: Questionnaire) -> dict[str, Any]:
    return {
        "pairs": [[pair.first.name, pair.second.name] for pair in questions.pairs],
        "scales": {criterion.name: questions.scale(criterion) for criterion in questions.criteria},
    }


def _shown(scenario: Scenario, status: int = 200) -> HttpResponse:
    """The study's value has the answers, and only once the panel is closed."""
    with snapshot():
        scenario.study.refresh_from_db()
        if (panel := panel_of(scenario.study)) is None:
            raise HttpError(404, "This study has no panel.")
        questions = Questionnaire(panel)
        fields = {name: getattr(panel, name) for name in (*SETTINGS, "closed")} | {
            "revision": scenario.study.revision,
            "questions": _question_fields(questions),
            "members": list(map(member_fields, progress_of(questions))),
        }
        study = load_study(scenario) if panel.closed else None
    if study and study.panel:
        fields |= {"answers": study.panel.members, "result": result_fields(Pool(study))}
    return json_response(fields, status)


@router.get(PANEL, url_name="panel")
def get_panel(request: HttpRequest, id: int) -> HttpResponse:
    """Its settings, questions and members with their progress. Once closed, `answers` and `result` too."""
    return _shown(fetch(caller(request), id, Right.SEE))


@router.put(PANEL, url_name="panel")
def put_panel(request: HttpRequest, id: int, given: PanelSettings | None = None) -> HttpResponse:
    """Start the panel, which gives 201, or change its settings."""
    scenario, given = fetch(caller(request), id, Right.EDIT), given or PanelSettings()
    fields = given.model_dump() | {"min": number_of(given.min), "max": number_of(given.max)}
    with lock(scenario.study_id):
        is_new = panel_of(scenario.study) is None
        running.save_panel(study=scenario.study, fields=fields)
    return _shown(scenario, 201 if is_new else 200)


@router.delete(PANEL, response={204: None}, url_name="panel")
def delete_panel(request: HttpRequest, id: int) -> Any:
    """With its members and their answers. A result that has been applied stays. History can undo it."""
    running.delete_panel(study=edited_study(request, id))
    return Status(204, None)


@router.post(f"{PANEL}/close")
def close_panel(request: HttpRequest, id: int) -> HttpResponse:
    """Every link ends, and all who see the study see the answers."""
    scenario = fetch(caller(request), id, Right.EDIT)
    running.close_panel(study=scenario.study)
    return _shown(scenario)


@router.post(f"{PANEL}/reopen")
def reopen_panel(request: HttpRequest, id: int) -> HttpResponse:
    """The answers stay, and are hidden again. The members need new links."""
    scenario = fetch(caller(request), id, Right.EDIT)
    running.reopen_panel(study=scenario.study)
    return _shown(scenario)


@router.post(f"{PANEL}/apply")
def apply_panel(request: HttpRequest, id: int, revision: int | None = None) -> HttpResponse:
    """Make the result the study's weights and ratings, as one change in History, and say what that did.

    With the `revision` that came with the result, it is refused if the study has changed since.
    """
    effects = apply_result(scenario=fetch(caller(request), id, Right.EDIT), revision=revision)
    return json_response(effect_fields(effects))
