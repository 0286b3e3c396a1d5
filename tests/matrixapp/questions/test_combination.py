import zlib
from decimal import Decimal

from matrixapp.questions.base import Setting
from matrixapp.questions.catalogue import packed_finding, read_question, unpacked_finding, written
from matrixapp.questions.combination import BestCombination, Combination
from matrixapp.questions.efficiency_range import BestAtEachBudget
from matrixapp.study.format.examples import example
from matrixapp.study.model.compile import Compiled
from solver.clock import Clock


def test_an_inquiry_stored_before_proofs_had_kinds_opens_but_is_asked_again():
    text = '{"type":"BestCombination","budgets":[["Staff",20]],"seed":0,"search":false}'
    assert read_question(text) == BestCombination((("Staff", Decimal(20)),))
    assert written(read_question(text)) != text
    stored = b'{"type":"Combination","selected":["A"],"efficiency":1.5,"searching":true,"exact":false}'
    assert "time ran out" in unpacked_finding(zlib.compress(stored)).verdict


def test_time_that_other_budgets_leave_goes_to_one_that_needs_it(monkeypatch):
    def findings(question, units, clock):
        is_enough = dict(question.budgets)["Staff"] > 10 or clock.remaining > 600
        yield Combination(["Central"], 1, searching=not is_enough, exact=is_enough)

    monkeypatch.setattr(BestCombination, "findings", findings)
    question = BestAtEachBudget(BestCombination(()), "Staff", (Decimal(10), Decimal(20)))
    setting = Setting(Compiled(example("libraries")))
    *_, found = question.ask(setting, Clock(1000))
    assert found.exact
    assert unpacked_finding(packed_finding(found)) == found
    *_, found = question.ask(setting, Clock(500))
    assert [point.best.exact for point in found.points] == [False, True]


def test_cook_and_greens_choice_gets_the_time_that_ours_leaves(monkeypatch):
    monkeypatch.setattr("matrixapp.questions.combination.BASELINE_SHARE", 0)
    question = BestCombination((("Staff", Decimal(12)),))
    first, *_, last = question.ask(Setting(Compiled(example("libraries"))), Clock(600))
    assert not first.baseline.proof
    assert last.exact
    assert last.baseline.proof
