from decimal import Decimal

import pytest
from django.urls import reverse

from matrixapp import models
from matrixapp.services.history.going_back import go_back
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.revisions import facts_changed
from matrixapp.services.studies import create_study
from matrixapp.services.weighing import use_ranks, use_weights
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import total_weight, weights_of
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.panel.pooling import Judgements, judged
from tests.support.panels import STRENGTH, rated_study
from tests.support.roles import EDITORS, ROLES, client_as

SIX_THREE_ONE = ("first:2", "first:3", "first:5")  # nearly


@pytest.fixture
def rated(owner):
    return create_study(owner=owner, content=rated_study(objects=12))


def weighing(scenario):
    return reverse("weigh", args=[scenario.pk, "x"])


def ranking(scenario):
    return reverse("weigh-ranks", args=[scenario.pk])


def answer(client, address, choices):
    shown = client.get(address)
    for choice in choices:
        sent = shown.context["screen"].fields | {"answer": choice}
        shown = client.get(shown.wsgi_request.path, sent, follow=True)
    return shown


def use(client, shown):
    address = shown.wsgi_request.get_full_path()
    return client.post(address, {"revisions": shown.context["revisions"]}, follow=True)


def ranks_of(scenario):
    return [area.value for area in load_study(scenario).areas]


@pytest.mark.parametrize("role", ROLES)
def test_editors_weigh_and_those_who_choose_rank(rated, role):
    client = client_as(role, rated)
    criteria, matrix = (client.get(reverse(name, args=[rated.pk])).text for name in ("criteria", "matrix"))
    assert criteria.count("Help me weigh these") == 2 * criteria.count("Ask a panel") == 2 * (role in EDITORS)
    assert ("Help me rank these" in matrix) == (role != "viewer")
    for address, may in ((weighing(rated), role in EDITORS), (ranking(rated), role != "viewer")):
        before = load_study(rated)
        if may:
            use(client, answer(client, address, SIX_THREE_ONE))
        else:
            assert client.get(address).status_code == client.post(address).status_code == 403
        assert (load_study(rated) != before) == may


def test_the_weights_that_were_shown_are_stored_as_one_change(visitor, rated):
    before, changes = load_study(rated), models.Change.objects.count()
    shown = answer(visitor, weighing(rated), ("first:2", "first:2", "first:5"))
    assert (load_study(rated), models.Change.objects.count()) == (before, changes)
    weights = {row.name: row.new for row in shown.context["rows"]}
    told, after = use(visitor, shown).text, load_study(rated)
    assert after == judged(before, Judgements(weights, {}))
    assert total_weight(weights.values()) == 1
    pairs = zip(before.objects, after.objects, strict=True)
    moved = [old.name for old, new in pairs if area_of(before.matrix, old) != area_of(after.matrix, new)]
    assert [shift.object for shift in shown.context["effects"].shifts] == moved
    assert f"{len(moved)} faculties change area" in shown.text
    assert f"{len(moved)} faculties changed area" in told
    change = models.Change.objects.latest("pk")
    assert models.Change.objects.count() == changes + 1
    assert change.entries.get().text == "Weighed the criteria of Strength by comparison (geometric mean)"
    go_back(change=change, alone=True)
    assert load_study(rated) == before


def test_the_method_is_named_switched_and_recorded(visitor, rated):
    shown = answer(visitor, reverse("weigh", args=[rated.pk, "y"]), ["first:9", "second:2"] * 3)
    other = visitor.get(shown.wsgi_request.path + shown.context["screen"].methods[1].address)
    assert "By the geometric mean method" in shown.text
    assert "By the eigenvector method" in other.text
    assert "Some answers clash" in other.text
    assert other.context["rows"] != shown.context["rows"]
    use(visitor, other)
    assert weights_of(load_study(rated).matrix.y) == {row.name: row.new for row in other.context["rows"]}
    assert models.Entry.objects.latest("pk").text.endswith("(eigenvector)")


def test_a_negative_weight_keeps_its_sign_and_an_odd_total_is_mentioned(visitor, rated):
    models.Criterion.objects.filter(name=STRENGTH[0]).update(weight=-2)
    shown = answer(visitor, weighing(rated), ("first:2", "equal", "first:2"))
    assert "keeps its negative sign" in shown.text
    assert "will add up to 1" in shown.text
    use(visitor, shown)
    assert list(weights_of(load_study(rated).matrix.x).values()) == [-0.5, 0.25, 0.25]


def test_equal_answers_give_exact_thirds_which_are_in_use_already(visitor, rated):
    shown = answer(visitor, weighing(rated), ["equal"] * 3)
    assert "Use these weights" not in shown.text
    assert "in use already" in use(visitor, shown).text


@pytest.mark.parametrize("address", [weighing, ranking])
def test_after_another_edit_nothing_is_stored_and_the_answers_are_kept(visitor, rated, address):
    shown = answer(visitor, address(rated), SIX_THREE_ONE)
    facts_changed(rated.study)
    before, again = load_study(rated), use(visitor, shown)
    assert "changed meanwhile" in again.text
    assert (load_study(rated), again.context["rows"]) == (before, shown.context["rows"])
    use(visitor, again)
    assert load_study(rated) != before


def test_unconnected_answers_are_not_stored(visitor, rated):
    before, shown = load_study(rated), answer(visitor, weighing(rated), ("first:3", "cannot", "cannot"))
    assert f"No answer connects “{STRENGTH[2]}”" in shown.text
    use(visitor, shown)
    assert load_study(rated) == before


def test_an_answer_about_a_deleted_criterion_is_dropped_and_one_criterion_is_too_few(visitor, rated):
    shown = answer(visitor, weighing(rated), ["first:3"])
    models.Criterion.objects.filter(name=STRENGTH[2]).delete()
    after = visitor.get(weighing(rated), shown.context["screen"].fields | {"answer": "equal"}, follow=True)
    assert [row.new for row in after.context["rows"]] == [0.75, 0.25]
    models.Criterion.objects.filter(name=STRENGTH[1]).delete()
    left = visitor.get(after.wsgi_request.get_full_path(), follow=True)
    assert "from 2 to 100 criteria, not 1" in left.text
    assert left.text.count("Help me weigh these") == 1


def test_a_study_without_criteria_offers_neither_weighing_nor_a_panel(visitor, scenario):
    text = visitor.get(reverse("criteria", args=[scenario.pk])).text
    assert "Help me weigh" not in text
    assert "Ask a panel" not in text


def test_names_stay_text(visitor, rated):
    models.Criterion.objects.filter(name=STRENGTH[0]).update(name="<i>R</i>")
    models.Axis.objects.filter(key="x").update(name="<i>S</i>")
    for choices in ([], ("first:9", "first:9", "second:9")):
        text = answer(visitor, weighing(rated), choices).text
        assert "&lt;i&gt;R" in text
        assert "&lt;i&gt;S" in text
        assert "<i>" not in text


def test_ranks_keep_their_top_and_belong_to_the_scenario(visitor, rated):
    other, revision = copy_scenario(scenario=rated, name="Other"), rated.study.revision
    use(visitor, answer(visitor, ranking(rated), ("second:2", "first:5", "first:3")))
    assert (ranks_of(rated), ranks_of(other)) == ([Decimal("3.2"), 6, Decimal("1.1")], [6, 3, 1])
    assert (rated.study.revision, rated.revision) == (revision, other.revision + 1)
    assert models.Entry.objects.latest("pk").text == "Ranked the areas by comparison (geometric mean)"


def test_the_services_refuse_numbers_for_other_names(rated):
    with pytest.raises(StudyError, match="no longer fit"):
        use_weights(axis=rated.study.axes.get(key="x"), weights={STRENGTH[0]: 1}, method="geometric")
    with pytest.raises(StudyError, match="no longer fit"):
        use_ranks(scenario=rated, ranks={"Invest": 2, "Gone": 1}, method="geometric")
