"""The parts of the Plan page that are fetched on their own."""

from django.urls import reverse
from django.utils import timezone

from matrixapp.models import Run
from matrixapp.services.studies import create_study
from matrixapp.views.plan.runs import progress_of
from tests.support.runs import solved_run
from tests.support.studies import take_or_leave


def test_the_moves_can_be_paged_and_searched(visitor, owner):
    scenario = create_study(owner=owner, content=take_or_leave([(f"P{k}", 1, k) for k in range(1, 31)], 99))
    address = reverse("run-moves", args=[scenario.pk, solved_run(scenario).pk])
    assert "26–30 of 30" in visitor.get(address, {"page": 2}).text
    assert [move.object for move in visitor.get(address, {"q": "p3"}).context["table"].listed] == [
        "P30",
        "P3",
    ]


def test_a_run_that_has_reported_nothing_yet_is_reading_the_study():
    run = Run(state=Run.State.RUNNING, started=timezone.now(), time_limit=10)
    assert progress_of(run)["words"] == "Reading the study"
