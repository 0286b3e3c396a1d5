import io

import pytest
from django.urls import reverse
from django.utils import timezone
from pptx import Presentation

from matrixapp.jobs import aside
from matrixapp.jobs.queue import submit
from matrixapp.models import Run
from matrixapp.questions.frontier import WhatMoreBuys
from matrixapp.questions.loosening import WhatHoldsBack
from matrixapp.services.comments.threads import Subject
from matrixapp.services.comments.writing import add_comment
from matrixapp.services.runs.inquiries import inquire
from matrixapp.services.slide_templates import set_template
from tests.support.reports import texts_of
from tests.support.runs import solved_run
from tests.support.templates import FOOTER, template

MORE = "More money alone would not raise the score"


@pytest.fixture
def children(monkeypatch):
    """The processes that reports have started."""
    started = []

    class Counted(aside.Child):
        def __init__(self):
            super().__init__()
            started.append(self.process)

    monkeypatch.setattr(aside, "Child", Counted)
    return started


def slides(visitor, scenario):
    content = visitor.get(reverse("report-file", args=[scenario.pk, "pptx"])).getvalue()
    return list(Presentation(io.BytesIO(content)).slides)


def page(visitor, scenario):
    return visitor.get(reverse("report", args=[scenario.pk])).text


@pytest.mark.slow
def test_straight_after_solving_the_story_is_whole_and_is_found_once(visitor, scenario, children):
    solved_run(scenario)
    assert MORE in [slide.shapes.title.text for slide in slides(visitor, scenario)]
    assert MORE in page(visitor, scenario)
    assert [each.is_alive() for each in children] == [False]


def test_what_has_been_explored_is_not_asked_again(visitor, scenario, children):
    run = solved_run(scenario)
    for question in (WhatMoreBuys("Total budget"), WhatHoldsBack()):
        submit(inquire(subject=run, question=question))
    assert MORE in page(visitor, scenario)
    assert children == []


@pytest.mark.slow
def test_a_busy_server_gives_the_rest_of_the_story_and_asks_next_time(visitor, scenario, monkeypatch):
    solved_run(scenario)
    with monkeypatch.context() as patch, aside._turn:
        patch.setattr(aside, "MOST_SECONDS", aside.SECONDS)
        text = page(visitor, scenario)
    assert (MORE in text, "from 22 to 38" in text) == (False, True)
    assert MORE in page(visitor, scenario)


def test_a_process_that_dies_costs_only_its_findings(visitor, scenario, monkeypatch):
    class Dead(aside.Child):
        def __init__(self):
            super().__init__()
            self.kill()

    solved_run(scenario)
    monkeypatch.setattr(aside, "Child", Dead)
    assert "from 22 to 38" in page(visitor, scenario)


@pytest.mark.slow
def test_the_stored_template_acceptance_and_comments_reach_the_slides(visitor, scenario, owner):
    run = solved_run(scenario)
    Run.objects.filter(pk=run.pk).update(accepted=timezone.now(), accepted_by=owner, note="Agreed")
    set_template(study=scenario.study, name="house.potx", content=template(potx=True))
    add_comment(
        scenario=scenario, author=owner, subject=Subject(scenario.pk, "W1", "Area 1"), text="Why not?"
    )
    found = slides(visitor, scenario)
    assert FOOTER in texts_of(found[1])
    assert any(
        text.startswith("Accepted by owner") and text.endswith(": Agreed") for text in texts_of(found[1])
    )
    assert "Putting W1 in Area 1 (not in this plan) (owner, " in found[4].notes_slide.notes_text_frame.text
