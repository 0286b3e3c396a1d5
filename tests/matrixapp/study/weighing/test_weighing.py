"""Weights, consistency and clashes: cases to check by hand, and what must hold for any answers."""

import math
import random
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Comparison
from matrixapp.study.weighing.fitting import SAATY_INDEX, design
from matrixapp.study.weighing.pairs import islands, missing_links, pair_of, pairs_to_ask
from matrixapp.study.weighing.rounding import as_criteria_weights, as_decimals
from matrixapp.study.weighing.weights import comparison, weigh, weigh_together
from matrixapp.study.wording.comparisons import consistency_text

SCALE = [*(1 / times for times in range(9, 1, -1)), *range(1, 10)]
METHODS = ["geometric", "eigenvector"]
seeds = pytest.mark.parametrize("seed", range(10))
methods = pytest.mark.parametrize("method", METHODS)


def names_of(count):
    return [f"C{k}" for k in range(count)]


def said(**ratios):
    """AB=3 says that A matters three times as much as B."""
    return [comparison(*pair, ratio) for pair, ratio in ratios.items()]


def consistent(worth):
    return [comparison(a, b, worth[a] / worth[b]) for a, b in pairs_to_ask(list(worth))]


def at_random(names, draw):
    return [comparison(a, b, draw.choice(SCALE)) for a, b in pairs_to_ask(names)]


def filled_table(count, ratios):
    """With each missing pair from a least-squares fit, worked out without the product's arithmetic."""
    rows = np.array([np.eye(count)[i] - np.eye(count)[j] for i, j in ratios])
    fit = np.exp(np.linalg.lstsq(rows, np.log(list(ratios.values())), rcond=None)[0])
    table = np.outer(fit, 1 / fit)
    for (i, j), ratio in ratios.items():
        table[i, j], table[j, i] = ratio, 1 / ratio
    return fit / fit.sum(), table


@methods
def test_four_to_two_to_one(method):
    found = weigh("ABC", said(AB=2, BC=2, AC=4), method)
    assert found.weights == {"A": Decimal("0.5714"), "B": Decimal("0.2857"), "C": Decimal("0.1429")}
    assert (found.consistency_ratio, found.clashes) == (pytest.approx(0, abs=1e-9), [])


def test_the_geometric_weights_of_a_full_table_are_its_rows_means():
    means = [15 ** (1 / 3), 1, 15 ** (-1 / 3)]
    found = weigh("ABC", said(AB=3, BC=3, AC=5))
    assert list(found.shares.values()) == pytest.approx([each / sum(means) for each in means])


def test_a_circle_of_fives_has_equal_weights_and_the_ratio_of_its_eigenvalue():
    found = weigh("ABC", said(AB=5, BC=5, CA=5))
    assert list(found.shares.values()) == pytest.approx([1 / 3] * 3)
    assert found.consistency_ratio == pytest.approx((1 + 5 + 1 / 5 - 3) / 2 / 0.58)
    assert not found.is_consistent


def test_a_chain_has_no_ratio_and_one_name_has_all_the_weight():
    found = weigh("ABC", said(AB=9, BC=9))
    assert (found.consistency_ratio, found.clashes, found.is_consistent) == (None, [], True)
    assert found.shares["A"] == pytest.approx(81 / 91)
    assert weigh("A", []).weights == {"A": 1}


def test_a_clash_gives_the_value_that_the_other_answers_imply():
    answers = said(AB=2, AC=4, AD=8, BC=2, CD=2, DB=3)
    clash = weigh("ABCD", answers).clashes[0]
    assert (clash.given, clash.fitting) == (Comparison("D", "B", 3), Comparison("B", "D", 4))


def test_names_that_are_not_connected_are_refused_with_a_pair_that_would():
    answers = [*said(AB=2, CD=2), Comparison("B", "C", None)]
    assert missing_links("ABCDE", answers) == [("A", "C"), ("A", "E")]
    with pytest.raises(StudyError, match="Compare “A” with “C”"):
        weigh("ABCD", answers)


def test_members_are_merged_by_the_geometric_mean_of_each_judgement():
    found = weigh_together("AB", {"one": said(AB=8), "other": said(BA=2), "silent": []})
    assert found.together.shares == pytest.approx({"A": 2 / 3, "B": 1 / 3})
    assert list(found.members) == ["one", "other"]


def test_the_ratio_of_a_group_is_its_worst_members_though_the_merged_table_has_no_contradiction():
    circles = {"one": said(AB=5, BC=5, CA=5), "other": said(BA=5, CB=5, AC=5), "calm": said(AB=1, BC=1, AC=1)}
    assert weigh_together("ABC", circles).together.consistency_ratio == pytest.approx(2.7586, abs=1e-4)


@methods
def test_the_group_bridges_what_a_member_left_unconnected(method):
    found = weigh_together("ABCD", {"whole": said(AB=1, BC=1, CD=1), "part": said(AB=3)}, method)
    own, group = found.members["part"].shares, found.together.shares
    assert own["A"] / own["B"] == pytest.approx(3)
    assert (own["C"], own["D"], sum(own.values())) == pytest.approx((group["C"], group["D"], 1))


@seeds
@methods
def test_consistent_answers_give_back_their_weights(seed, method):
    draw = random.Random(seed)
    worth = {name: draw.uniform(1, 9) for name in names_of(draw.randint(3, 16))}
    found = weigh(list(worth), consistent(worth), method)
    assert found.shares == pytest.approx({name: each / sum(worth.values()) for name, each in worth.items()})
    assert (found.consistency_ratio, found.clashes) == (pytest.approx(0, abs=1e-6), [])


@seeds
def test_both_methods_agree_with_plain_linear_algebra(seed):
    draw = random.Random(seed)
    names = names_of(count := draw.randint(3, 13))
    ratios = {pair: draw.choice(SCALE) for pair in pairs_to_ask(range(count))}
    answers = [comparison(names[i], names[j], ratio) for (i, j), ratio in ratios.items()]
    fit, table = filled_table(count, ratios)
    values, vectors = np.linalg.eig(table)
    vector = vectors[:, values.real.argmax()].real
    assert list(weigh(names, answers).shares.values()) == pytest.approx(fit)
    assert list(weigh(names, answers, "eigenvector").shares.values()) == pytest.approx(vector / vector.sum())


@seeds
@methods
def test_the_order_of_names_and_answers_does_not_matter(seed, method):
    draw = random.Random(seed)
    answers = at_random(names := names_of(draw.randint(3, 13)), draw)
    one = weigh(names, answers, method)
    other = weigh(draw.sample(names, len(names)), draw.sample(answers, len(answers)), method)
    assert other.shares == pytest.approx(one.shares)
    assert other.weights == one.weights
    assert other.consistency_ratio == pytest.approx(one.consistency_ratio, rel=0.03)  # another simulation


@seeds
def test_weights_add_up_to_exactly_one_and_stay_near_their_shares(seed):
    draw = random.Random(seed)
    for _ in range(50):
        sizes = [draw.choice([1, 2, 9, draw.uniform(1, 9) ** 6]) for _ in range(draw.randint(1, 40))]
        shares = [each / sum(sizes) for each in sizes]
        decimals = as_decimals(shares)
        assert sum(decimals) == 1
        assert min(decimals) > 0
        assert list(map(float, decimals)) == pytest.approx(shares, abs=0.002)


@pytest.mark.parametrize("sizes", [[1] * 3, [1] * 7, [1] * 13, [2, 2, 1, 1], [3, 1, 1, 1, 1], [5, 5, 5, 2]])
def test_equal_weights_stay_equal_in_a_study(sizes):
    weights = as_criteria_weights([each / sum(sizes) for each in sizes])
    assert len(set(zip(sizes, weights, strict=True))) == len(set(sizes))
    assert float(sum(map(Fraction, weights))) == pytest.approx(1, abs=1e-9)


def test_what_rounding_leaves_over_goes_to_a_weight_that_has_no_equal():
    assert as_decimals([3 / 7, *[1 / 7] * 4]) == [Decimal("0.4284"), *[Decimal("0.1429")] * 4]


@seeds
def test_a_planted_wrong_answer_is_the_first_clash(seed):
    draw = random.Random(seed)
    worth = {name: draw.uniform(1, 4) for name in names_of(draw.randint(4, 15))}
    answers = consistent(worth)
    right = answers.pop(draw.randrange(len(answers)))
    wrong = Comparison(right.less, right.more, 7)
    clash = weigh(list(worth), [*answers, wrong]).clashes[0]
    assert clash.given == wrong
    assert (clash.fitting.more, float(clash.fitting.times)) == (
        right.more,
        pytest.approx(float(right.times), abs=0.051),
    )


@pytest.mark.parametrize("count", [*range(1, 21), 49, 100])
def test_about_twice_as_many_pairs_as_names_are_asked(count):
    pairs = pairs_to_ask(names := names_of(count))
    assert len(set(map(frozenset, pairs))) == len(pairs) == min(2 * count, math.comb(count, 2))
    assert {sum(name in pair for pair in pairs) for name in names} == {min(4, count - 1)}
    assert len(islands(names, [Comparison(*pair, 1) for pair in pairs[: count - 1]])) == 1


@pytest.mark.parametrize("count", [5, 6, 9, 13])
def test_any_three_answers_can_be_left_out(count):
    names = names_of(count)
    answers = [Comparison(*pair, 1) for pair in pairs_to_ask(names)]
    for left_out in combinations(map(pair_of, answers), 3):
        assert missing_links(names, [each for each in answers if pair_of(each) not in left_out]) == []


@pytest.mark.parametrize("count", SAATY_INDEX)
def test_a_full_table_has_saatys_index(count):
    index = design(count, tuple(combinations(range(count), 2))).random_index
    assert index == [0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49][count - 3]


@pytest.mark.parametrize(
    ("count", "pairs"),
    [(13, pairs_to_ask(range(13))), (6, pairs_to_ask(range(6))), (11, list(combinations(range(11), 2)))],
)
def test_any_other_index_is_what_random_answers_give(count, pairs):
    draw = random.Random(count)
    tables = (filled_table(count, {pair: draw.choice(SCALE) for pair in pairs})[1] for _ in range(1500))
    indices = [(np.linalg.eigvals(table).real.max() - count) / (count - 1) for table in tables]
    assert design(count, tuple(pairs)).random_index == pytest.approx(np.mean(indices), rel=0.04)


def test_random_answers_to_the_asked_pairs_hardly_ever_pass_for_consistent():
    draw, names = random.Random(0), names_of(13)
    assert sum(weigh(names, at_random(names, draw)).is_consistent for _ in range(300)) <= 3


def test_a_ratio_just_over_the_bound_is_not_shown_as_the_bound():
    assert consistency_text(0.104) == "Some answers clash (consistency ratio 0.104)"
    assert consistency_text(0.1) == "The answers fit together (consistency ratio 0.1)"
