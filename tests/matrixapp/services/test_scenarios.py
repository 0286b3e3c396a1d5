import pytest

from matrixapp import models
from matrixapp.jobs.queue import recover, submit
from matrixapp.questions.alternatives import WhatElse
from matrixapp.services.limits import adjust
from matrixapp.services.matrix.drafts import draft_of, save_matrix
from matrixapp.services.runs import leases, own_plans
from matrixapp.services.runs.inquiries import inquire, read_inquiry
from matrixapp.services.runs.lifecycle import accept_run, record_chosen_plan
from matrixapp.services.runs.unpacked import best_run, unpack_run
from matrixapp.services.scenarios import copy_scenario, delete_scenario, rename_scenario, start_next_period
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study, delete_study
from matrixapp.study.errors import StudyError
from tests.support.runs import solved_run
from tests.support.studies import random_study, university

PAPERS = {"W2": "Area 3", "W3": "Area 4", "W5": "Area 4"}


def fresh(scenario):
    return models.Scenario.objects.get(pk=scenario.pk)


@pytest.mark.parametrize("seed", range(12))
def test_a_copy_is_the_same_study(owner, seed):
    scenario = create_study(owner=owner, content=random_study(seed))
    assert load_study(copy_scenario(scenario=scenario, name="Copy")) == load_study(scenario)


def test_changing_a_copys_limits_or_ranks_leaves_the_other_plan_up_to_date(scenario):
    run, copy = solved_run(scenario), copy_scenario(scenario=scenario, name="Lean")
    earlier = solved_run(copy)
    draft = draft_of(copy)
    draft.areas[3].rank = "9"
    save_matrix(scenario=copy, draft=draft)
    assert not earlier.is_of(fresh(copy))
    adjust(scenario=copy, name="Total budget", side="max", amount=20)
    assert load_study(scenario) == university()
    assert run.is_of(fresh(scenario))
    assert solved_run(copy).changes == ["Total budget: at most 120 → 20", "Rank of Area 4: 8 → 9"]


def test_a_new_area_has_its_rank_in_every_scenario(scenario):
    copy, draft = copy_scenario(scenario=scenario, name="Lean"), draft_of(scenario)
    draft.add_area(rank="7")
    save_matrix(scenario=scenario, draft=draft)
    assert [area.value for area in load_study(copy).areas] == [0, 4, 5, 8, 7]


def test_a_name_is_given_and_unique(scenario):
    copy = copy_scenario(scenario=scenario, name="Lean")
    for name in ("", "Base"):
        with pytest.raises(StudyError):
            rename_scenario(scenario=copy, name=name)
    rename_scenario(scenario=copy, name="Lean")
    assert [each.name for each in scenario.study.scenarios.all()] == ["Base", "Lean"]


def test_an_accepted_plan_and_its_note_are_frozen(scenario, owner):
    run, copy = solved_run(scenario), copy_scenario(scenario=scenario, name="Lean")
    accept_run(run=run, user=owner, note="Agreed")
    with pytest.raises(StudyError, match="already"):
        accept_run(run=run, user=owner, note="Rewritten")
    with pytest.raises(StudyError, match="accepted plan"):
        delete_scenario(scenario=scenario)
    scenario.study.object_set.get(name="W3").delete()
    run.refresh_from_db()
    assert (run.note, unpack_run(run).plan["W3"]) == ("Agreed", "Area 4")
    delete_scenario(scenario=copy)


def test_the_last_scenario_stays(scenario):
    with pytest.raises(StudyError, match="needs one"):
        delete_scenario(scenario=scenario)


def test_the_next_period_flags_those_that_moved(scenario, owner):
    study = start_next_period(run=solved_run(scenario), owner=owner, name="2028").study
    flagged = study.object_set.filter(needs_review=True).values_list("name", "area__name")
    assert dict(flagged) == {"W2": "Area 2", "W3": "Area 4", "W4": "Area 4"}
    assert load_study(scenario) == university()


def test_a_chosen_plan_claims_only_what_the_search_proved(scenario, owner):
    unproven = unpack_run(record_chosen_plan(scenario=scenario, author=owner, places=PAPERS)).result
    best = solved_run(scenario)
    proven = unpack_run(record_chosen_plan(scenario=scenario, author=owner, places=PAPERS)).result
    assert (unproven.status, proven.status, proven.cheapest, proven.cost) == (
        "feasible",
        "optimal",
        False,
        105,
    )
    assert best_run(scenario) == best
    with pytest.raises(StudyError, match="Room in area 3"):
        record_chosen_plan(scenario=scenario, author=owner, places={"W2": "Area 3"})


def test_filling_in_keeps_what_was_placed_by_hand(scenario):
    own_plans.place_object(scenario=scenario, name="W2", area="Area 1")
    with pytest.raises(StudyError, match="W5 cannot end in Area 1"):
        own_plans.place_object(scenario=scenario, name="W5", area="Area 1")
    own_plans.fill_in(scenario=scenario, plan=PAPERS, keep=True)
    assert own_plans.own_places(scenario) == PAPERS | {"W2": "Area 1"}
    assert load_study(scenario) == university()
    delete_study(study=scenario.study)
    assert not models.Placement.objects.exists()


def test_an_inquiry_is_answered_once_and_goes_with_the_next_run(scenario):
    run = solved_run(scenario)
    submit(first := inquire(subject=run, question=WhatElse(2)))
    assert inquire(subject=run, question=WhatElse(2)) == first
    first.refresh_from_db()
    assert [plan.cost for plan in read_inquiry(first).plans] == [45, 55]
    assert inquire(subject=run, question=WhatElse(2), again=True).time_limit == 360
    solved_run(scenario)
    assert not models.Inquiry.objects.exists()


def test_a_dead_workers_inquiry_is_answered_by_another(scenario, monkeypatch):
    inquiry = inquire(subject=solved_run(scenario), question=WhatElse(1))
    leases.claim(inquiry.pk, models.Inquiry)
    monkeypatch.setattr(leases, "LEASE", -leases.LEASE)
    recover()
    inquiry.refresh_from_db()
    assert (inquiry.state, inquiry.attempts, read_inquiry(inquiry).exact) == ("done", 2, True)
