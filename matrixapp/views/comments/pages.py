"""The page of all comments or of one subject's, and what can be done to a comment."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from matrixapp.models import Run, Scenario
from matrixapp.services.accounts.access import role_of
from matrixapp.services.comments import writing
from matrixapp.services.comments.threads import Subject, Thread, threads_of
from matrixapp.services.runs.unpacked import BLOBS
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.posted_text import as_stored
from matrixapp.views.comments.showing import address_of, shown_threads
from matrixapp.views.plan.runs import is_local, latest_run
from matrixapp.views.workspace import confirm, open_scenario, page, paged, user_of

THREADS = 50  # on one page
OFFERED = 500  # names in the list under the box
ACCEPTED = 10


def _back(request: HttpRequest) -> str:
    address = request.POST.get("next") or request.GET.get("next", "")
    return address if is_local(address) else ""


def _run_on_show(request: HttpRequest, scenario: Scenario) -> Run | None:
    number = request.GET.get("run", "")
    is_number = number.isdecimal() and len(number) < 18
    asked = scenario.runs.defer(*BLOBS).filter(pk=int(number)).first() if is_number else None
    return asked or latest_run(scenario)


def _asked_subject(request: HttpRequest, scenario: Scenario) -> Subject | None:
    """A blank object is the plan. Without one, the page is about everything."""
    if (name := request.GET.get("object")) is None:
        return None
    return writing.subject_in(scenario, name, request.GET.get("step") if name else None)


def _typed_subject(request: HttpRequest, scenario: Scenario) -> Subject:
    """The plan, or an object by its name or by a short name that is its own."""
    typed = request.POST.get("object", "").strip()
    if not typed:
        return writing.subject_in(scenario)
    short_names = dict(scenario.study.object_set.values_list("name", "short_name"))
    name = as_stored(typed, *short_names)
    so_shortened = [whole for whole, short in short_names.items() if short == typed]
    is_short = name not in short_names and len(so_shortened) == 1
    return writing.subject_in(scenario, so_shortened[0] if is_short else name)


def _related(threads: list[Thread], subject: Subject) -> list[Thread]:
    """The subject's own thread, then the others on the same object."""
    own = [each for each in threads if each.subject == subject]
    others = [each for each in threads if each.subject.object == subject.object and each.subject != subject]
    return own + others if subject.object else own


def comments(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study, user, back = scenario.study, user_of(request), _back(request)
    subject, run = _asked_subject(request, scenario), _run_on_show(request, scenario)
    fault = ""
    if request.method == "POST":
        try:
            writing.add_comment(
                scenario=scenario,
                author=user,
                subject=subject or _typed_subject(request, scenario),
                text=request.POST.get("text", ""),
                run=run.pk if run else None,
            )
        except StudyError as error:
            fault = str(error)
        else:
            if back:
                return redirect(f"{back}#comments")
            return redirect(address_of(scenario, subject) if subject else request.path)
    threads = threads_of(study)
    wanted = _related(threads, subject) if subject else sorted(threads, key=lambda each: not each.open)
    listed = paged(request, wanted, THREADS)
    accepted = scenario.runs.exclude(accepted=None).order_by("-accepted").select_related("accepted_by")
    return page(
        request,
        scenario,
        "comments/page.html",
        "",
        title=subject.title(study.kind) if subject else "",
        whole=Subject(scenario.pk).title(study.kind),
        listed=listed,
        threads=shown_threads(listed, scenario, user, run, back),
        has_own=bool(wanted) and wanted[0].subject == subject,
        names=[] if subject else study.object_set.values_list("name", flat=True)[:OFFERED],
        accepted=[] if subject and subject.object else accepted.defer(*BLOBS)[:ACCEPTED],
        back=back,
        typed=request.POST,
        fault=fault,
    )


def _return(request: HttpRequest, key: int) -> HttpResponse:
    return redirect(f"{back}#comments") if (back := _back(request)) else redirect("comments", key)


@require_POST
def settle(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    writing.settle_comment(
        comment=get_object_or_404(scenario.study.comments, pk=number),
        user=user_of(request),
        role=role_of(scenario),
        settled="reopen" not in request.POST,
    )
    return _return(request, key)


def delete(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    comment = get_object_or_404(scenario.study.comments, pk=number)
    user, role = user_of(request), role_of(scenario)
    if request.method != "POST":
        writing.check_may_delete(comment, user, role)
        detail = "It cannot be brought back. To keep it out of the way instead, mark it settled."
        return confirm(request, scenario, "comments", f"Delete the comment {quoted(comment.text)}?", detail)
    writing.delete_comment(comment=comment, user=user, role=role)
    return _return(request, key)
