"""A panel's members: inviting them, their links, and answers that an editor sends for them."""

from collections.abc import Iterable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Router, Schema, Status

from matrixapp.api.inputs import Exact, GivenComparison, Strict, Text, number_of
from matrixapp.api.panel import PANEL, edited_study, member_fields
from matrixapp.api.studies import caller, json_response
from matrixapp.models import Panellist, Study
from matrixapp.services.accounts.access import Right, fetch
from matrixapp.services.locks import lock
from matrixapp.services.panel import links, running
from matrixapp.services.panel.answers import import_answers
from matrixapp.services.panel.progress import Questionnaire, progress_of
from matrixapp.services.panel.sitting import check_note
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.panel import settings_of
from matrixapp.study import schema
from matrixapp.study.errors import StudyError
from matrixapp.study.format.panel_checks import check_answers

router = Router(tags=["Panel"])
MEMBER = PANEL + "/members/{int:number}"


class NewMembers(Strict):
    names: list[Text]
    compares: bool = True
    rates: bool = True


class ChangedMember(Strict):
    """What is left out stays."""

    name: Text | None = None
    compares: bool | None = None
    rates: bool | None = None


class GivenAnswers(Strict):
    """`ratings` are by object, then by criterion. null is "I can't judge"."""

    comparisons: list[GivenComparison] = []
    ratings: dict[Text, dict[Text, Exact | None]] = {}
    note: Text = ""

    def of(self, member: Panellist) -> schema.Panellist:
        comparisons = [each.answer() for each in self.comparisons]
        ratings = {
            name: {criterion: number_of(rating) for criterion, rating in own.items()}
            for name, own in self.ratings.items()
        }
        return schema.Panellist(member.name, comparisons=comparisons, ratings=ratings, note=self.note)


class Invited(Schema):
    """The `link` is in this response alone. Only a digest of it is stored."""

    id: int
    name: str
    link: str


def _member(study: Study, number: int) -> Panellist:
    return get_object_or_404(Panellist.objects.select_related("panel__study"), panel__study=study, pk=number)


def _shown(study: Study, number: int) -> HttpResponse:
    member = _member(study, number)
    [progress] = progress_of(Questionnaire(member.panel), [member])
    return json_response(member_fields(progress))


def _invited(request: HttpRequest, response: HttpResponse, made: Iterable[links.Invitation]) -> list[Invited]:
    response["Cache-Control"] = "no-store"
    site = request.build_absolute_uri("/").rstrip("/")
    return [Invited(id=each.member.pk, name=each.member.name, link=site + each.path) for each in made]


@router.post(f"{PANEL}/members", response={201: list[Invited]})
def invite_members(
    request: HttpRequest, response: HttpResponse, id: int, new: NewMembers | None = None
) -> Any:
    """Add members to an open panel. Their links are given once."""
    study = edited_study(request, id)
    if new is None:
        raise StudyError("Send a JSON object with the members' `names`.")
    made = running.invite(study=study, names=new.names, compares=new.compares, rates=new.rates)
    return Status(201, _invited(request, response, made))


@router.post(f"{PANEL}/links", response=list[Invited])
def link_members(request: HttpRequest, response: HttpResponse, id: int) -> Any:
    """A new link for each member who has none, as after reopening."""
    return _invited(request, response, running.issue_missing_links(study=edited_study(request, id)))


@router.put(MEMBER, url_name="panel_member")
def change_member(request: HttpRequest, id: int, number: int, given: ChangedMember | None = None) -> Any:
    """Rename a member, or change what they are asked. Answers that they have given stay."""
    study, changed = edited_study(request, id), (given or ChangedMember()).model_dump(exclude_none=True)
    with lock(study.pk):
        member = _member(study, number)
        present: dict[str, Any] = {"name": member.name, "compares": member.compares, "rates": member.rates}
        running.change_member(member=member, **present | changed)
        return _shown(study, number)


@router.delete(MEMBER, response={204: None}, url_name="panel_member")
def remove_member(request: HttpRequest, id: int, number: int) -> Any:
    """With their answers, which History can bring back, and their link, which it cannot."""
    running.remove_member(member=_member(edited_study(request, id), number))
    return Status(204, None)


@router.post(f"{MEMBER}/link", response={201: Invited}, url_name="member_link")
def issue_link(request: HttpRequest, response: HttpResponse, id: int, number: int) -> Any:
    """A new link, which is given once. The member's earlier one is withdrawn."""
    made = links.issue_link(member=_member(edited_study(request, id), number))
    return Status(201, _invited(request, response, [made])[0])


@router.delete(f"{MEMBER}/link", response={204: None}, url_name="member_link")
def withdraw_link(request: HttpRequest, id: int, number: int) -> Any:
    """The member's answers stay."""
    links.withdraw_link(member=_member(edited_study(request, id), number))
    return Status(204, None)


def _check_size(answers: schema.Panellist) -> None:
    if not (answers.comparisons or any(answers.ratings.values()) or answers.note):
        raise StudyError("Send a JSON object with `comparisons`, `ratings` or a `note`.")
    check_note(answers.note)


@router.put(f"{MEMBER}/answers")
def put_answers(request: HttpRequest, id: int, number: int, given: GivenAnswers | None = None) -> Any:
    """Store all of these as one change, or none. The member's answers to other questions stay."""
    scenario = fetch(caller(request), id, Right.EDIT)
    with lock(scenario.study_id):
        member = _member(scenario.study, number)
        _check_size(answers := (given or GivenAnswers()).of(member))
        check_answers(load_study(scenario), settings_of(member.panel), answers)
        import_answers(member=member, given=answers)
        return _shown(scenario.study, number)
