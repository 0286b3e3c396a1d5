from decimal import Decimal

import msgspec
import pytest

from matrixapp.study.matrix.criteria import apply_scores
from matrixapp.study.panel.effects import effects_of
from matrixapp.study.panel.pooling import Judgements, Pool, judged
from matrixapp.study.panel.spread import pair_spreads, rating_spreads, result_fields
from matrixapp.study.schema import Comparison, Move, Panel, Panellist
from tests.support.panels import MEMBERS, STRENGTH, panel_study, rated_study

RESEARCH, TEACHING, REPUTATION = STRENGTH


def pool_of(*answers):
    study = rated_study()
    study.panel = Panel([Panellist(name, **own) for name, own in zip(MEMBERS, answers, strict=False)])
    return Pool(study)


def rating(research, teaching):
    return {"ratings": {"Law": {RESEARCH: research, TEACHING: teaching, REPUTATION: None}}}


def test_ratings_come_widest_first_with_those_who_could_not_judge():
    wide, narrow, unjudged = rating_spreads(pool_of(rating(3, 2), rating(4, 4), rating(3, None)))
    assert (wide.criterion, wide.mean, wide.lowest, wide.highest) == (TEACHING, 3, 2, 4)
    assert (wide.width, wide.is_wide, wide.unable) == (0.25, True, [MEMBERS[2]])
    assert (narrow.given, narrow.is_wide) == (dict(zip(MEMBERS, (3, 4, 3), strict=True)), False)
    assert (unjudged.mean, unjudged.unable, unjudged.is_wide) == (None, MEMBERS, False)


def test_a_spread_is_measured_on_its_criterions_own_scale():
    pool = pool_of(rating(2, 2), rating(4, 4))
    pool.study.matrix.x.criteria[0].min, pool.study.matrix.x.criteria[0].max = 0, 10
    assert {each.criterion: each.width for each in rating_spreads(pool)[:2]} == {
        TEACHING: 0.25,
        RESEARCH: 0.1,
    }


def test_opposite_answers_about_a_pair_are_wide_and_merge_to_equal():
    one = [Comparison(RESEARCH, REPUTATION, 2), Comparison(TEACHING, RESEARCH, 3)]
    other = [Comparison(RESEARCH, REPUTATION, 8), Comparison(RESEARCH, TEACHING, 3)]
    unable = [Comparison(TEACHING, RESEARCH, None)]
    wide, narrow = pair_spreads(pool_of(*({"comparisons": own} for own in (one, other, unable))))
    assert (wide.first, wide.second, wide.merged.times, wide.is_wide) == (RESEARCH, TEACHING, 1, True)
    assert wide.unable == [MEMBERS[2]]
    assert (narrow.merged, narrow.is_wide) == (Comparison(RESEARCH, REPUTATION, 4), False)


@pytest.mark.parametrize("seed", range(3))
def test_the_fields_are_plain_and_say_whether_the_result_is_applied(seed):
    pool = Pool(panel_study(seed))
    fields = result_fields(pool)
    assert msgspec.to_builtins(fields, builtin_types=[Decimal]) == fields
    assert (fields["applied"], fields["changes"]["weights"]) == (False, 7)
    assert [member["name"] for member in fields["members"]] == MEMBERS
    assert (len(fields["comparison_spreads"]), len(fields["rating_spreads"])) == (9, 42)
    after = result_fields(Pool(judged(pool.study, pool.agreed)))
    assert after["applied"]
    assert after["changes"] == {"weights": 0, "ratings": 0, "areas": [], "priced_stays": [], "unrated": {}}


def test_an_axis_that_the_answers_cannot_weigh_says_which_pair_would_connect_it():
    fields = result_fields(pool_of({"comparisons": [Comparison(RESEARCH, TEACHING, 3)]}))
    assert fields["axes"][0]["weights"] is None
    assert f"Compare “{RESEARCH}” with “{REPUTATION}”" in fields["axes"][0]["fault"]
    assert not fields["applied"]


def test_effects_name_a_negative_weight_an_odd_total_and_missing_ratings():
    study = rated_study()
    for criterion, weight in zip(study.matrix.x.criteria, (-1, 2, 3), strict=True):
        criterion.weight = weight
    del study.objects[2].ratings[TEACHING]
    effects = effects_of(study, Judgements({RESEARCH: -1, TEACHING: 1}, {"Law": {RESEARCH: 9}}))
    assert (effects.negative, effects.totals) == ([RESEARCH], {"Strength": 6})
    assert (effects.summary, effects.unrated) == ("1 weight and 1 rating", {"Law": [TEACHING]})


def test_applying_warns_of_a_move_whose_price_would_become_a_cost_of_staying():
    study = rated_study(objects=4)
    for item in study.objects:
        item.ratings = dict.fromkeys(item.ratings, 3)
    apply_scores(study)
    lifted, elsewhere, free, unmoved = (item.name for item in study.objects)
    study.moves = [
        Move(lifted, "Invest", 420_000),
        Move(elsewhere, "Harvest", 5),
        Move(free, "Invest", value=9),
        Move(unmoved, "Hold", 7),
    ]
    top = dict.fromkeys(study.objects[0].ratings, 5)
    effects = effects_of(study, Judgements({}, dict.fromkeys([lifted, elsewhere, free], top)))
    assert (len(effects.shifts), effects.priced_stays) == (3, [lifted])
    assert lifted in effects.warning
