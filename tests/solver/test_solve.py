from decimal import Decimal

import pytest

from tests.support.oracle import Oracle
from tests.support.studies import random_study, solved, study_of, take_or_leave, university, university_data


def test_university_reaches_38_for_45():
    result = solved(university())
    assert (result.current_value, result.ideal_value) == (22, 56)
    assert (result.status, result.value, result.cost, result.bound) == ("optimal", 38, 45, 38)
    assert result.cheapest


def test_university_with_the_total_budget_alone():
    result = solved(university(limits=university_data()["limits"][:1]))
    assert (result.value, result.cost) == (46, 115)


@pytest.mark.parametrize("extreme", [False, True])
@pytest.mark.parametrize("seed", range(120))
def test_equals_enumeration(seed, extreme):
    study = random_study(seed, extreme=extreme, extras=seed % 3 == 0)
    oracle, result = Oracle(study), solved(study)
    ranking = oracle.ranking()
    assert result.current_value == sum(
        oracle.adds("value", name, oracle.today(name)) for name in oracle.items
    )
    assert result.ideal_value == oracle.ideal()
    if not ranking:
        assert (result.status, result.plan, result.bound) == ("infeasible", None, None)
        return
    assert (result.status, result.cheapest) == ("optimal", True)
    assert (result.value, result.cost) == ranking[0]
    assert (oracle.total("value", result.plan), oracle.total("cost", result.plan)) == ranking[0]
    assert not oracle.broken(result.plan)
    assert {(use.name, use.for_): use.used for use in result.limits} == {
        (limit["name"], subject): total
        for limit in oracle.data["limits"]
        if limit.get("enabled", True)
        for subject, total in oracle.sums(limit, result.plan).items()
    }


@pytest.mark.parametrize(
    ("items", "budget", "value"),
    [
        ([("a", 700_000, 9), ("b", 700_001, 9), ("c", 1, 1)], 1_400_000, 10),
        ([("a", 7 * 10**13, 9), ("b", 7 * 10**13 + 1, 9), ("c", 1, 1)], 14 * 10**13, 10),
        ([("a", Decimal("0.1"), 2), ("b", Decimal("0.2"), 2), ("c", Decimal("0.3"), 3)], Decimal("0.3"), 4),
        ([("a", 2, 10**14), ("b", 1, 5 * 10**13), ("c", 1, 5 * 10**13 + 1)], 2, 10**14 + 1),
        ([("a", 1, Decimal("1e-9")), ("b", 1, Decimal("2e-9"))], 1, Decimal("2e-9")),
        ([("a", 1, 1)], 10**25, 1),
    ],
)
def test_tolerances_change_nothing(items, budget, value):
    result = solved(take_or_leave(items, budget))
    assert (result.status, result.value) == ("optimal", value)


def test_no_time_proves_nothing():
    result = solved(university(), time_limit=0)
    assert result.status in ("unknown", "feasible")
    assert result.bound >= 38
    assert result.cheapest is (result.cost == 0)  # which needs no search


@pytest.mark.parametrize(("least", "status"), [(0, "optimal"), (1, "infeasible")])
def test_a_study_with_no_objects(least, status):
    limits = [{"name": "Some", "measure": "count", "min": least}]
    assert (
        solved(study_of({"format": 1, "name": "Empty", "areas": [], "objects": [], "limits": limits})).status
        == status
    )
