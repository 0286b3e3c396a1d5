"""Projects that wait for others have a row for each period, and are fused before branching."""

import pytest

from benchmarks.years import project_years
from matrixapp.study.model.compile import Compiled
from solver.clock import Clock
from solver.methods import auto
from solver.methods.branching.foresight import Foresight
from solver.methods.groups.fusing import by_fusing
from solver.methods.groups.grouping import grouped
from solver.presolve import presolve
from solver.prices import price
from solver.search import Search
from solver.solve import solve
from tests.test_benchmarks import read


@pytest.mark.parametrize("seed", range(5))
def test_the_fused_problem_has_the_same_best_value(seed):
    data = project_years(20, 4, seed)
    del data["limits"][1]
    problem = presolve(Compiled(read(data)).problem).problem
    search = Search(problem, Clock())
    assert by_fusing(search, grouped(problem), price(search), auto._ungrouped)
    assert (search.status, search.value) == ("optimal", solve(problem, method="ilp", time_limit=600).value)


def test_a_last_pass_is_granted_once_when_its_work_is_in_sight():
    foresight = Foresight(most=1000)
    for aim, work in [(130, 1), (100, 40), (90, 80)]:
        foresight.note(aim, work)
        assert not foresight.grant(goal=50)
    assert foresight.foreseen(50) == pytest.approx(1280)
    assert foresight.grant(goal=60) > foresight.foreseen(60)  # a better plan has been found
    assert not foresight.grant(goal=60)
