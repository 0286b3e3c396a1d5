import numpy as np
import pytest

from benchmarks.efficiency import textbook, units
from solver.dea.scores import Scorer

# Two inputs for one unit of output. B and C span the frontier; D lies behind them; E wastes the first input.
FIVE = np.array([[1, 4, 1], [2, 2, 1], [4, 1, 1], [4, 3, 1], [6, 1, 1]], dtype=float)


def small(seed, count, inputs, outputs):
    """Small whole numbers, so that zeros, ties and slacks are common."""
    figures = np.random.default_rng(seed).integers(0, 7, (count, inputs + outputs)).astype(float)
    figures[:, 0] += ~figures[:, :inputs].any(axis=1)
    return figures


def test_peers_and_targets_by_hand():
    scorer = Scorer(FIVE, 2, convex=False)
    behind, wasteful = scorer.benchmark(3), scorer.benchmark(4)
    assert (behind.score, behind.peers) == (pytest.approx(0.6), pytest.approx({1: 0.8, 2: 0.2}))
    assert behind.targets == pytest.approx([2.4, 1.8, 1])
    assert (wasteful.score, wasteful.peers) == (1, pytest.approx({2: 1}))
    assert wasteful.targets == pytest.approx([4, 1, 1])
    assert scorer.super_score(1) == pytest.approx(1.25)


RETURNS = {
    "ccr": {"convex": False},
    "bcc": {"convex": True},
    "irs": {"convex": False, "only": "increasing"},
    "drs": {"convex": False, "only": "decreasing"},
}
each_model = pytest.mark.parametrize(
    "model",
    [
        pytest.param(settings | {"orientation": side}, id=f"{name}-{side}")
        for name, settings in RETURNS.items()
        for side in ("input", "output")
    ],
)


def assert_sound(found, figures, inputs, own, model):
    """The peers are a mix that the model allows, and make the targets, which match the score."""
    mix = sum((share * figures[peer] for peer, share in found.peers.items()), np.zeros(len(own)))
    assert found.targets == pytest.approx(mix, rel=1e-4, abs=1e-5)
    cut, rise = (found.score, 1) if model["orientation"] == "input" else (1, 1 / (found.score or 1))
    assert (found.targets[:inputs] <= cut * own[:inputs] + 1e-6).all()
    assert (found.targets[inputs:] >= rise * own[inputs:] - 1e-6).all()
    size = sum(found.peers.values())
    assert size >= 1 - 1e-5 or not (model["convex"] or model.get("only") == "increasing")
    assert size <= 1 + 1e-5 or not (model["convex"] or model.get("only") == "decreasing")


@each_model
@pytest.mark.parametrize("seed", range(16))
def test_scores_equal_the_textbook_programs(seed, model):
    inputs = seed % 3 + 1
    figures = small(seed, 25, inputs, 2) if seed % 4 else units(60, inputs, 2, seed)
    scorer = Scorer(figures, inputs, **model)
    for unit, own in enumerate(figures):
        found = scorer.benchmark(unit)
        assert found.score == pytest.approx(textbook(figures, inputs, own, **model), abs=1e-6)
        assert_sound(found, figures, inputs, own, model)
        better = np.where(np.arange(len(own)) < inputs, -1, 1) * (figures - found.targets)
        assert not ((better >= -1e-9).all(axis=1) & (better > 1e-4).any(axis=1)).any()
        wanted = textbook(np.delete(figures, unit, axis=0), inputs, own, **model)
        assert scorer.super_score(unit) == (None if wanted is None else pytest.approx(wanted, abs=1e-6))
        alone = scorer.super_benchmark(unit)
        assert (alone and alone.score) == scorer.super_score(unit)
        if alone:
            assert unit not in alone.peers
            assert_sound(alone, figures, inputs, own, model)


@each_model
def test_nothing_depends_on_the_units_of_measure(model):
    figures, factors = units(40, 2, 2), np.array([1e12, 1e-9, 1, 1e9])
    plain, scaled = Scorer(figures, 2, **model), Scorer(figures * factors, 2, **model)
    for unit in range(40):
        first, second = plain.benchmark(unit), scaled.benchmark(unit)
        assert (second.score, second.peers) == (pytest.approx(first.score), pytest.approx(first.peers))
        assert second.targets / factors == pytest.approx(first.targets)


@pytest.mark.parametrize("orientation", ["input", "output"])
def test_increasing_returns_scale_up_a_unit_a_billion_times_smaller(orientation):
    figures = np.array([[1e-9, 2e-9], [1, 1]])
    found = Scorer(figures, 1, **RETURNS["irs"], orientation=orientation).benchmark(1)
    assert (found.score, list(found.peers)) == (pytest.approx(0.5), [0])


def test_a_unit_that_makes_nothing_can_still_be_a_peer():
    scorer = Scorer(np.array([[1.0, 0], [3, 4], [2, 1]]), 1, convex=True, orientation="output")
    assert [scorer.score(unit) for unit in range(3)] == pytest.approx([0, 1, 0.5])


def test_a_failed_program_is_tried_another_way_and_never_read_as_unmatched(monkeypatch):
    scorer = Scorer(FIVE, 2, convex=False)
    scorer.envelope.highs.setOptionValue("simplex_iteration_limit", 0)
    assert scorer.super_score(1) == pytest.approx(1.25)
    monkeypatch.setattr("solver.dea.envelope._RETRIES", ())
    with pytest.raises(ArithmeticError):
        scorer.super_score(1)


def test_a_units_own_size_does_not_change_its_ccr_score():
    figures = units(40, 2, 2)
    sizes = 10.0 ** np.random.default_rng(0).integers(-6, 9, (40, 1))
    plain, sized = Scorer(figures, 2, convex=False), Scorer(figures * sizes, 2, convex=False)
    assert [sized.score(k) for k in range(40)] == pytest.approx([plain.score(k) for k in range(40)])
