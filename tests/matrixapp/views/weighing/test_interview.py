import random
from decimal import Decimal

import pytest
from django.http import QueryDict

from matrixapp.study.schema import Comparison
from matrixapp.study.weighing.weights import weigh
from matrixapp.views.weighing.screen import Screen

CHOICES = ["equal", *(f"{side}:{times}" for side in ("first", "second") for times in (2, 3, 5, 7, 9))]


def names(count):
    return {10 + k: f"Name {k}" for k in range(count)}


def at(named, address=""):
    return Screen(named, QueryDict(address.removeprefix("?")))


def answered(named, screen, choice):
    sent = QueryDict(mutable=True)
    sent.update(screen.fields)
    return at(named, Screen(named, sent).after(choice))


def run(named, choose):
    screen = at(named)
    while screen.pair:
        assert screen.number == len(screen.interview.answers) + 1 <= screen.total
        screen = answered(named, screen, choose(screen.pair))
    return screen


@pytest.mark.parametrize("seed", range(12))
def test_any_answers_end_in_weights_and_the_value_that_fits_can_be_taken(seed):
    draw, named = random.Random(seed), names(2 + seed % 7)
    screen = run(named, lambda _: draw.choice(CHOICES))
    interview = screen.interview
    assert screen.is_finished
    assert len(interview.answers) == min(2 * len(named), len(named) * (len(named) - 1) // 2)
    assert interview.weighing == weigh(interview.names, interview.answers.values())
    for shown, clash in zip(screen.clashes, interview.weighing.clashes, strict=True):
        taken = at(named, shown.fitting.address)
        changed = [
            each for each in taken.interview.answers.values() if each not in interview.answers.values()
        ]
        assert (taken.lost, changed) == (0, [clash.fitting])
        assert list(taken.interview.answers) == list(interview.answers)


def test_a_name_that_cannot_be_judged_gets_a_new_pair_that_connects_it():
    named, refusals = names(9), iter(["cannot"] * 4)
    screen = run(named, lambda pair: next(refusals, "first:2") if "Name 0" in pair else "equal")
    assert screen.is_finished
    assert len(screen.interview.answers) == 19
    assert "Name 0" in list(screen.interview.answers)[-1]


def test_with_no_pair_left_to_connect_it_the_interview_does_not_finish():
    screen = run(names(7), lambda pair: "cannot" if "Name 0" in pair else "equal")
    assert (screen.is_finished, screen.interview.cut_off) == (False, ["Name 0"])
    assert not at(names(7), screen.finish).is_finished


def test_weights_form_from_the_first_answer():
    screen = answered(names(4), at(names(4)), "second:3")
    weights = screen.interview.weighing.criteria_weights
    assert [row.new for row in screen.rows(weights, weights)] == [
        Decimal("0.125"),
        Decimal("0.375"),
        None,
        None,
    ]


def test_back_shows_each_answer_and_changing_one_keeps_the_others():
    named = names(3)
    end = run(named, lambda _: "second:5")
    last = at(named, end.back)
    second = at(named, last.back)
    assert (last.number, second.number, second.chosen) == (3, 2, "second:5")
    assert not at(named, second.back).back
    assert at(named, second.onward).pair == last.pair
    assert at(named, last.onward).is_finished
    changed = answered(named, second, "equal")
    assert [each.times for each in changed.interview.answers.values()] == [5, 1, 5]


def test_answers_outlive_a_renaming_an_addition_and_a_deletion():
    address = "answers=10-11-f3_11-12-s2_10-12-n"
    screen = at({10: "Renamed", 11: "Kept", 13: "Added"}, address)
    assert list(screen.interview.answers.values()) == [Comparison("Renamed", "Kept", 3)]
    assert (screen.lost, screen.pair, screen.total) == (2, ("Kept", "Added"), 3)


@pytest.mark.parametrize(
    "text", ["10-10-f3", "10-11-f0", "10-11-f0.5", "10-11-f1e9", "10-11", "x", "10-11-f٣"]
)
def test_a_damaged_answer_is_left_out_and_counted(text):
    screen = at(names(3), f"answers={text}_11-12-f2&ask=10-99&method=other")
    assert (screen.lost, len(screen.interview.answers), screen.method) == (1, 1, "geometric mean")
