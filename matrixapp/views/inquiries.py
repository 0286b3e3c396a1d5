"""Asking a question, and following the answer. parts/inquiry.html is the page's side."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from matrixapp.jobs.queue import recover, submit, wait_for
from matrixapp.models import Inquiry, Run, Study
from matrixapp.questions.base import Question
from matrixapp.questions.catalogue import read_question, written
from matrixapp.services.runs.inquiries import find_inquiry, inquire, read_inquiry
from matrixapp.services.runs.lifecycle import stop_runs
from matrixapp.services.runs.unpacked import BLOBS
from matrixapp.views.plan.runs import WAIT_SECONDS, numbered_run, progress_of
from matrixapp.views.workspace import open_scenario, user_of


@dataclass(frozen=True)
class Panel:
    """A question on a page, with its answer so far. Without an `inquiry`, the page asks it."""

    run: Run | None
    question: str
    inquiry: Inquiry | None
    found: Any

    @classmethod
    def of(cls, subject: Run | Study, question: Question) -> "Panel":
        inquiry = find_inquiry(subject, question)
        run = subject if isinstance(subject, Run) else None
        return cls(run, written(question), inquiry, read_inquiry(inquiry))

    @property
    def ended(self) -> bool:
        return self.inquiry is not None and not self.inquiry.is_active

    @property
    def progress(self) -> dict[str, Any]:
        return progress_of(self.inquiry) if self.inquiry else {}


def _answered() -> HttpResponse:
    """Makes the panel load itself again."""
    return HttpResponse(status=204, headers={"HX-Trigger": "answered"})


@require_POST
def ask(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    """About the run of that number, or else about the study's figures."""
    scenario = open_scenario(request, key)
    subject = numbered_run(scenario, number) if number else scenario.study
    question = read_question(request.POST.get("question", ""))
    inquiry = inquire(
        subject=subject, question=question, again="again" in request.POST, author=user_of(request)
    )
    if inquiry.state == Inquiry.State.QUEUED:
        submit(inquiry)
        wait_for(inquiry, WAIT_SECONDS)
    return _answered()


def follow(request: HttpRequest, key: int, number: int) -> HttpResponse:
    """How the search stands, until there is more to show than the version `seen`."""
    scenario = open_scenario(request, key)
    inquiry = Inquiry.objects.filter(study=scenario.study, pk=number).defer(*BLOBS).first()
    if inquiry is None:
        return render(request, "parts/inquiry_gone.html")
    if not inquiry.is_active or request.GET.get("seen") != str(inquiry.version):
        return _answered()
    recover()  # so that the page does not wait for ever on a worker that is gone
    return render(
        request, "parts/inquiry_progress.html", {"inquiry": inquiry, "progress": progress_of(inquiry)}
    )


@require_POST
def stop(request: HttpRequest, key: int, number: int) -> HttpResponse:
    inquiries = Inquiry.objects.filter(study=open_scenario(request, key).study, pk=number)
    inquiry = get_object_or_404(inquiries.defer(*BLOBS))
    stop_runs(runs=inquiries)
    wait_for(inquiry, 2 * WAIT_SECONDS)
    return _answered()
