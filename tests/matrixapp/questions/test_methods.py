"""The comparison of methods, and the values that the flip search visited."""

import zlib
from decimal import Decimal
from itertools import pairwise

from matrixapp.questions import methods
from matrixapp.questions.catalogue import unpacked_finding
from matrixapp.questions.methods import WhichMethod
from solver.methods.flip import PATIENCE
from tests.support.questions import ask
from tests.support.studies import take_or_leave, university

ITEMS = [(f"P{k}", 5 + k % 7, Decimal("3.25") + k % 11) for k in range(30)]


def walked(seed=0):
    study = take_or_leave([*ITEMS, ("Fixed", 1, 1000)], 120)
    study.objects[-1].required = True
    return ask(study, WhichMethod(seed)).flip


def test_each_visit_is_one_flip_from_the_last_and_the_best_is_the_result():
    flip = walked()
    turns, values = zip(*flip.visited, strict=True)
    assert turns == tuple(range(len(turns)))
    assert {abs(new - old) for old, new in pairwise(values)} <= {value for *_, value in ITEMS}
    assert flip.peak == (turns[-1] - PATIENCE, flip.value)
    assert f"made {turns[-1]} flips" in flip.walk


def test_a_long_walk_keeps_its_ends_and_its_extremes(monkeypatch):
    whole = walked()
    monkeypatch.setattr(methods, "MOST_VISITS", 20)
    thinned = walked()
    assert len(thinned.visited) <= 20
    assert set(thinned.visited) < set(whole.visited)
    assert thinned.walk == whole.walk
    assert min(value for _, value in thinned.visited) == min(value for _, value in whole.visited)


def test_there_is_no_walk_where_the_search_does_not_apply_or_nothing_fits():
    assert ask(university(), WhichMethod()).flip is None
    assert not ask(take_or_leave(ITEMS, -1), WhichMethod()).flip.visited


def test_a_plan_that_another_method_beats_is_not_called_unproven():
    found = ask(take_or_leave([("A", 6, 7), ("B", 5, 5), ("C", 5, 5)], 10), WhichMethod())
    rows = {row.attempt.method: (row.loss, row.result) for row in found.rows}
    assert (rows["auto"], rows["greedy"]) == (("0", "Proven best"), ("3 (30%)", "Not the best"))


def test_a_comparison_of_the_last_release_is_still_read():
    attempt = b'{"method":"flip","value":9,"cost":10,"seconds":0.001,"status":"feasible"}'
    found = unpacked_finding(zlib.compress(b'{"type":"Comparison","attempts":[%s],"exact":true}' % attempt))
    assert (found.flip.value, found.flip.walk, len(found.rows)) == (9, "", 1)
