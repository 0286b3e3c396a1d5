import pytest

from matrixapp.study.derived.next_period import next_period
from matrixapp.study.format.validate import validate
from matrixapp.study.wording.differences import what_changed
from tests.support.oracle import Oracle
from tests.support.studies import random_study, solved, university, university_data


@pytest.mark.parametrize("seed", range(80))
def test_the_next_period_starts_where_the_plan_ends_and_gains_no_free_move(seed):
    study = random_study(seed, extras=seed % 2)
    before = Oracle(study)
    for plan in before.plans()[::7][:5]:
        validate(following := next_period(study, plan, "Next"))
        after = Oracle(following)
        assert {name: after.today(name) for name in plan} == plan
        assert after.total("value", plan) == before.total("value", plan)
        for name, end in plan.items():
            if end != before.today(name):
                assert after.adds("cost", name, end) == after.default(name, end).get(
                    "cost", 0
                ) + after.default(name, end).get("cost_per_size", 0) * after.items[name].get("size", 1)
            for area in before.ranks:
                if area != end and after.may(name, area) and not after.default(name, area):
                    assert area != before.today(name)
                    assert before.may(name, area)
                    assert after.adds("cost", name, area) == before.adds("cost", name, area)


def test_the_university_has_nothing_left_to_gain_next_period():
    result = solved(next_period(university(), solved(university()).plan, "Next"))
    assert (result.current_value, result.value, result.cost) == (38, 38, 0)


def test_what_changed():
    data = university_data()
    data["limits"][0]["max"] = 1500
    data["limits"][1]["enabled"] = False
    data["limits"][2]["areas"] = ["Area 1"]
    data["limits"][3:] = [data["limits"][3], {"name": "Calm", "measure": "changes", "max": 1}]
    data["areas"][3]["value"] = 9
    data["objects"][0]["x"] = 1
    data["objects"].append({"name": "W8"})
    data["moves"][0]["cost"] = 45
    assert what_changed(university(), university(**data, withdrawal=True)) == [
        "Total budget: at most 120 → 1,500",
        "W1 and W2 into areas 3 and 4 switched off",
        "Room in area 2 is now: Have at most 3 faculties in Area 1",
        "Removed Room in area 4",
        "Added Calm: Make at most 1 move",
        "Rank of Area 4: 8 → 9",
        "Added W8",
        "Changed W1",
        "W1 to Area 3: cost 40 → 45",
        "Moving outside for free was switched",
    ]
    assert what_changed(university(), university()) == []
