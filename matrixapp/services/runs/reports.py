"""The report on a stored run."""

from collections.abc import Callable, Iterator
from functools import partial

from django.contrib.auth.models import User

from matrixapp.models import Inquiry, Run, Scenario
from matrixapp.questions.base import Finding, Question
from matrixapp.questions.catalogue import read_question
from matrixapp.questions.disputes import Disputes, DoesItMatter
from matrixapp.questions.frontier import Frontier, WhatMoreBuys
from matrixapp.questions.loosening import Bottlenecks, WhatHoldsBack
from matrixapp.reports.asking import add_curve, complete
from matrixapp.reports.content import Acceptance, OpenComment, Report
from matrixapp.reports.story.wording import main_budget
from matrixapp.services.comments.threads import open_threads
from matrixapp.services.runs.inquiries import read_inquiry
from matrixapp.services.runs.own_plans import own_places
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.services.slide_templates import template_of
from matrixapp.services.store.loading import load_account
from matrixapp.services.store.panel import has_closed_panel
from matrixapp.study.errors import StudyError
from matrixapp.study.plan.moves import Places

AskAbout = Callable[[Run, list[Question]], list[Finding | None]]


def _name(user: User | None) -> str:
    return user.username if user else "a former user"


def _comments(scenario: Scenario, plan: Places) -> Iterator[OpenComment]:
    for thread in open_threads(scenario):
        subject = f"{thread.title} (not in this plan)" if thread.is_dropped_by(plan) else thread.title
        for each in thread.open:
            yield OpenComment(
                thread.subject.about, subject, _name(each.author), each.created.date(), each.text
            )


def _explored(run: Run, kind: type[Question]) -> Iterator[tuple[Inquiry, Finding | None]]:
    inquiries = run.inquiries.filter(kind=kind.__name__).defer("result").order_by("pk")
    return ((inquiry, read_inquiry(inquiry)) for inquiry in inquiries)


def _add_explored_curve(report: Report, scenario: Scenario, run: Run, limit: str | None) -> None:
    """That of `limit`, however far it has got. Or else a finished one: the budget's, if there is a budget."""
    budget = main_budget(report)
    wanted = limit or (budget and budget.limit.name)
    for inquiry, found in _explored(run, WhatMoreBuys):
        question = read_question(inquiry.question)
        if not isinstance(question, WhatMoreBuys) or not isinstance(found, Frontier):
            continue
        if wanted in (None, question.limit) and (limit or not inquiry.is_active):
            add_curve(
                report, question, found, own_places(scenario) if limit and run.is_of(scenario) else None
            )
            return


def _add_explored_disputes(report: Report, scenario: Scenario, run: Run) -> None:
    """The latest finding that has come to every member, unless the panel's answers are secret again."""
    report.is_panel_secret = not has_closed_panel(scenario.study)
    for inquiry, found in () if report.is_panel_secret else _explored(run, DoesItMatter):
        if isinstance(found, Disputes) and not inquiry.is_active and not found.unheard:
            report.disputes = found


def report_of(
    scenario: Scenario, run: Run | None, limit: str | None = None, ask: AskAbout | None = None
) -> Report:
    """With what has been explored. Given `ask`, it finds out the rest."""
    unpacked = unpack_run(run) if run else None
    if run is None or unpacked is None or unpacked.result is None:
        raise StudyError("There is no plan to report on yet.")
    report = Report(
        unpacked.options,
        unpacked.result,
        run.created.date(),
        scenario=scenario.name if scenario.study.scenarios.count() > 1 else "",
        accepted=Acceptance(_name(run.accepted_by), run.accepted, run.note) if run.accepted else None,
        is_outdated=not run.is_of(scenario),
        account=load_account(scenario.study),
        template=template_of(scenario.study),
    )
    report.comments = list(_comments(scenario, report.plan))
    _add_explored_curve(report, scenario, run, limit)
    for inquiry, found in _explored(run, WhatHoldsBack):
        if isinstance(found, Bottlenecks) and not inquiry.is_active:
            report.bottlenecks = found
    if report.study.panel:
        _add_explored_disputes(report, scenario, run)
    if ask:
        complete(report, partial(ask, run))
    return report
