"""The report on a stored run."""

from matrixapp.models import Run, Scenario
from matrixapp.questions.catalogue import read_question
from matrixapp.questions.frontier import Curve, Frontier, WhatMoreBuys, curve_of
from matrixapp.reports.content import Report
from matrixapp.reports.selection import report_on
from matrixapp.services.runs.inquiries import read_inquiry
from matrixapp.services.runs.own_plans import own_places
from matrixapp.services.runs.unpacked import UnpackedRun, unpack_run
from matrixapp.services.store.loading import load_account
from matrixapp.study.errors import StudyError
from matrixapp.study.model.compile import Compiled
from matrixapp.study.wording.results import long_date


def _curve(scenario: Scenario, run: Run, unpacked: UnpackedRun, limit: str | None) -> Curve | None:
    """The frontier of `limit`, or else the first one, if it has been explored."""
    for inquiry in run.inquiries.filter(kind=WhatMoreBuys.__name__).defer("result").order_by("pk"):
        question, found = read_question(inquiry.question), read_inquiry(inquiry)
        if (
            isinstance(question, WhatMoreBuys)
            and isinstance(found, Frontier)
            and limit in (None, question.limit)
        ):
            own = own_places(scenario) if limit is not None and run.is_of(scenario) else {}
            plans = {"Today": {}, "The plan": unpacked.plan or {}} | ({"My plan": own} if own else {})
            return curve_of(Compiled(unpacked.content), question, found, plans)
    return None


def report_of(scenario: Scenario, run: Run | None, limit: str | None = None) -> Report:
    unpacked = unpack_run(run) if run else None
    if run is None or unpacked is None or unpacked.result is None:
        raise StudyError("There is no plan to report on yet.")
    remarks = []
    if run.accepted:
        who = run.accepted_by.username if run.accepted_by else "a former user"
        day = long_date(run.accepted)
        remarks += [f"Accepted by {who} on {day}" + (f": {run.note}" if run.note else ".")]
    if not run.is_of(scenario):
        remarks += ["The study has changed since this plan was made. The report shows it as it was then."]
    name = scenario.name if scenario.study.scenarios.count() > 1 else ""
    return report_on(
        unpacked.options,
        unpacked.result,
        run.created.date(),
        name,
        remarks,
        _curve(scenario, run, unpacked, limit),
        load_account(scenario.study),
    )
