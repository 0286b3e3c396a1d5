"""What the Plan page says, and the parts of it that are fetched on their own."""

import re

import pytest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import strip_tags
from msgspec.structs import replace

from matrixapp.models import Run
from matrixapp.services.studies import create_study
from matrixapp.study.schema import Area, Limit, Move
from matrixapp.study.selection.pots import random_selection
from matrixapp.templatetags.pages import breakable
from matrixapp.views.plan.runs import progress_of
from tests.support.runs import solved_run
from tests.support.studies import take_or_leave, university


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


@pytest.fixture
def plan_of(visitor, owner):
    def opened(content):
        scenario = create_study(owner=owner, content=content)
        solved_run(scenario)
        return visitor.get(reverse("plan", args=[scenario.pk]))

    return opened


def first_heading(response):
    return re.search(r"<h2.*?>(.*?)</h2>", response.text)[1]


def test_the_page_opens_with_the_answer(plan_of):
    sentence = first_heading(plan_of(university(currency="€")))
    assert sentence == "Two faculties reach Area 4 and one reaches Area 2, for €45 in all"


def test_with_no_plan_it_says_so_once_and_offers_repairs(plan_of):
    response = plan_of(replace(university(), limits=[Limit("Ambition", "value", min=999)]))
    assert first_heading(response) == "No plan keeps every limit and rule"
    assert response.text.count("No plan keeps") == 1
    assert response.context["outcome"].repairs


def test_a_plan_that_is_out_of_date_can_be_asked_about_but_not_accepted(visitor, scenario):
    run = solved_run(scenario)
    visitor.post(reverse("switch-limit", args=[scenario.pk, scenario.limits.first().pk]))
    page = visitor.get(reverse("plan", args=[scenario.pk])).text
    assert "out of date" in page
    assert "Why?" in page
    assert "Accept…" not in page
    assert "Why?" in visitor.get(reverse("run-moves", args=[scenario.pk, run.pk])).text


def test_of_many_limits_the_budget_stays_in_sight_and_a_refused_one_unfolds(plan_of, visitor):
    rooms = [Limit(f"Room {k}", "count", max=7 if k == 6 else 9) for k in range(7)]
    response = plan_of(replace(university(), limits=[*rooms, Limit("Budget", "cost", max=50)]))
    form = response.context["limits"]
    assert [row.gauge.limit.name for row in form.in_sight] == ["Budget", *(f"Room {k}" for k in range(4))]
    assert (len(form.folded), form.folded_full, form.is_unfolded) == (3, 1, False)
    typed = {form.folded[-1].boxes[0].field: "lots"}
    refused = visitor.post(reverse("solve", args=[response.context["scenario"].pk]), typed)
    assert refused.context["limits"].is_unfolded


@pytest.mark.parametrize("count", [0, 3, 90])
def test_a_list_of_projects_never_speaks_of_areas_or_moves(plan_of, count):
    content = random_selection("Works", count or 1, seed=1)
    content.areas.append(Area("Reserve"))
    content.moves[0] = Move("Project 1", "Reserve", 1, 500)
    page = plan_of(content if count else replace(content, moves=[])).text
    page = re.sub(r"<script.*?</script>", "", page, flags=re.S)
    words = strip_tags(page) + " ".join(re.findall(r'aria-label="(.*?)"', page))
    assert re.findall(r"\b(?:areas?|moves?|ranks?|matrix|outside)\b", words, re.I) == []


def test_a_budget_may_be_typed_with_the_study_s_own_unit(visitor, owner):
    scenario = create_study(owner=owner, content=university(currency="k€"))
    budget = scenario.limits.get(name="Total budget")
    visitor.post(reverse("solve", args=[scenario.pk]), {f"max-{budget.pk}": "420 k€"})
    budget.refresh_from_db()
    assert budget.max == 420


def test_a_name_without_spaces_may_break_after_an_underscore_and_stays_text():
    assert breakable("<b>_R&D_2") == "&lt;b&gt;_<wbr>R&amp;D_<wbr>2"
