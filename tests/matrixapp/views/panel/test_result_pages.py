from decimal import Decimal

import msgspec
import pytest
from django.urls import reverse

from matrixapp.charts.diagram import Diagram
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.revisions import facts_changed
from matrixapp.services.studies import create_study
from matrixapp.study.panel.pooling import Pool, judged
from matrixapp.study.schema import Comparison, Object, Panel, Panellist
from tests.support.panels import MARKET, MEMBERS, STRENGTH, panel_study, rated_study
from tests.support.roles import EDITORS, ROLES, client_as

RESEARCH, TEACHING, REPUTATION = STRENGTH


@pytest.fixture
def show(visitor, owner):
    def shown(content, route="panel-result", **query):
        response = visitor.get(reverse(route, args=[create_study(owner=owner, content=content).pk]), query)
        assert response.status_code == 200
        return response

    return shown


def with_panel(*answers):
    study = rated_study()
    study.panel = Panel([Panellist(name, **own) for name, own in zip(MEMBERS, answers, strict=False)])
    return study


def law_at(rating):
    return {"ratings": {"Law": dict.fromkeys(MARKET + STRENGTH, rating)}}


@pytest.mark.parametrize("role", ROLES)
def test_everyone_sees_the_result_and_only_an_editor_applies_it(owner, role):
    scenario = create_study(owner=owner, content=panel_study())
    client, before = client_as(role, scenario), load_study(scenario)
    address = reverse("panel-result", args=[scenario.pk])
    shown = client.get(address)
    assert "by the geometric mean method" in shown.text
    assert ("Apply the result" in shown.text) == (role in EDITORS)
    assert MEMBERS[0] in client.get(reverse("panel-places", args=[scenario.pk])).text
    done = client.post(address, {"revision": scenario.study.revision}, follow=True)
    if role in EDITORS:
        assert load_study(scenario) == judged(before, Pool(before).agreed)
        assert "The result is applied" in done.text
        assert "Apply the result" not in done.text
    else:
        assert (done.status_code, load_study(scenario)) == (403, before)


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize("route", ["panel-result", "panel-places"])
def test_an_open_panel_shows_no_answer(owner, role, route):
    content = panel_study()
    content.panel.members[0].note = "Between ourselves"
    scenario = create_study(owner=owner, content=content)
    scenario.study.panels.update(closed=False)
    text = client_as(role, scenario).get(reverse(route, args=[scenario.pk])).text
    assert "The panel is still open" in text
    assert not any(word in text for word in [*MEMBERS, *STRENGTH, "Between ourselves"])


@pytest.mark.parametrize("route", ["panel-result", "panel-places"])
def test_without_a_panel_or_an_answer_the_page_says_what_to_do(show, route):
    assert "Ask a panel" in show(rated_study(), route).text
    text = show(with_panel({}), route).text
    assert ("Reopen the panel" if route == "panel-result" else "See its result") in text
    assert "is applied" not in text


@pytest.mark.parametrize("sent", ["earlier", "", "x"])
def test_a_result_that_the_study_has_outrun_is_shown_again(visitor, owner, sent):
    scenario = create_study(owner=owner, content=panel_study())
    seen, before = scenario.study.revision, load_study(scenario)
    facts_changed(scenario.study)
    revision = seen if sent == "earlier" else sent
    again = visitor.post(reverse("panel-result", args=[scenario.pk]), {"revision": revision}, follow=True)
    assert "has changed since" in again.text
    assert load_study(scenario) == before


def test_a_wide_rating_comes_first_and_says_who_said_what(show):
    answers = [
        {"ratings": {"Medicine and Health Sciences": {RESEARCH: 3}, "Law": {TEACHING: rating}}}
        for rating in (1, 4, None)
    ]
    shown = show(with_panel(*answers))
    cell = shown.context["listed"][0].cells[1]
    assert cell.hover == f"4: {MEMBERS[1]}\n1: {MEMBERS[0]}\nCould not judge: {MEMBERS[2]}"
    assert (cell.mean, shown.text.count('class="far-apart"')) == ("2.5", 1)
    assert "far apart on <b>1</b> of 2 ratings, most of all on Teaching quality for Law" in shown.text


def test_many_objects_are_paged_and_found(show):
    content = panel_study(objects=20)
    first, second = (show(content, page=number).context["listed"] for number in (1, 2))
    assert sorted(row.name for row in [*first, *second]) == sorted(item.name for item in content.objects)
    assert len(first) == 15
    assert [row.name for row in show(content, q="THEOLOGY").context["listed"]] == [content.objects[4].name]


def test_the_least_consistent_member_comes_first_with_what_would_fit(show):
    def ring(last):
        pairs = [Comparison(RESEARCH, TEACHING, 3), Comparison(TEACHING, REPUTATION, 3), last]
        return {"comparisons": pairs}

    content = with_panel(ring(Comparison(RESEARCH, REPUTATION, 9)), ring(Comparison(REPUTATION, RESEARCH, 2)))
    content.panel.method = "eigenvector"
    shown = show(content)
    worst, best = shown.context["members"]
    assert (worst.name, len(worst.verdicts[0].clashes), best.verdicts[0].clashes) == (MEMBERS[1], 3, [])
    assert f"Would fit:</span> {RESEARCH} matters vastly more than {REPUTATION} (9×)" in shown.text
    assert "by the eigenvector method" in shown.text
    widest = shown.context["axes"][0].pairs[0]
    assert (widest.dots[0].left, widest.dots[0].members) == ("0.0%", [MEMBERS[0]])
    assert (widest.spread.first, widest.spread.second) == (RESEARCH, REPUTATION)


def test_what_deserves_a_look_before_applying_is_said(show):
    chain = [Comparison(RESEARCH, TEACHING, 3), Comparison(TEACHING, REPUTATION, 2)]
    content = with_panel({"comparisons": [*chain, Comparison(*MARKET[:2], 2)]}, {})
    for criterion, weight in zip(content.matrix.x.criteria, (1, 1, Decimal("-0.5")), strict=True):
        criterion.weight = weight
    content.objects[2] = Object("Law", area="Hold")
    content.number_style = "comma"
    text = show(content).text
    assert f"“{REPUTATION}” keeps its negative sign" in text
    assert "The weights of Strength add up to 2,5 now" in text
    assert f"Compare “{MARKET[0]}” with “{MARKET[2]}”" in text
    assert "Law still lacks a rating" in text
    assert f"No judgement that counts came from {MEMBERS[1]}" in text


@pytest.mark.parametrize("route", ["panel-result", "panel-places"])
def test_members_words_stay_text(show, route):
    content = panel_study()
    content.panel.members[0].name = content.panel.members[1].note = '"><em>Chair</em>'
    text = show(content, route).text
    assert "&quot;&gt;&lt;em&gt;Chair" in text
    assert "<em>" not in text


def test_a_disputed_object_comes_first_with_a_marker_for_each_member(show):
    shown = show(with_panel(law_at(5), law_at(1), law_at(4)), "panel-places")
    assert shown.context["finding"] == "2 members would put Law in Invest and 1 in Harvest."
    assert [each.is_disputed for each in shown.context["listed"]] == [True] + [False] * 5
    marks = msgspec.convert(shown.context["chart"], Diagram).marks
    assert [(each.name, int(each.at[0]), each.to is not None) for each in marks] == [
        ("The panel", 1, True),
        (MEMBERS[0], 2, False),
        (MEMBERS[1], 0, False),
        (MEMBERS[2], 2, False),
    ]


@pytest.mark.parametrize("seed", range(3))
def test_each_place_is_that_of_the_members_own_study(show, seed):
    content = panel_study(seed, objects=20)
    pool, name = Pool(content), content.objects[-1].name
    shown = show(content, "panel-places", object=name)
    own = {each.name: judged(content, pool.own(each)).objects[-1] for each in pool.heard}
    assert {row.name: row.place.item for row in shown.context["rows"]} == own
    assert name in [each.name for each in shown.context["listed"]]


def test_an_unknown_object_one_without_a_position_and_a_member_called_the_panel(show):
    content = with_panel(law_at(5), law_at(1))
    content.objects[0] = Object("Music")
    content.panel.members[0].name = "The panel"
    shown = show(content, "panel-places", object="Gone")
    assert "This study has no faculty “Gone”" in shown.text
    assert len({mark[0] for mark in shown.context["chart"]["marks"]}) == 3
    shown = show(content, "panel-places", object="Music")
    assert "lacks a rating or a position" in shown.text
    assert len(shown.context["chart"]["marks"]) == 1


def test_an_objects_page_links_to_its_places_only_with_a_closed_panel(visitor, owner):
    scenario = create_study(owner=owner, content=panel_study())
    address = reverse("object", args=[scenario.pk, scenario.study.object_set.get(name="Law").pk])
    assert "panel/places/?object=Law" in visitor.get(address).text
    scenario.study.panels.update(closed=False)
    assert "panel/places/" not in visitor.get(address).text


def test_the_result_says_when_weights_rest_on_few_members(show):
    study = panel_study()
    first, second, _ = study.panel.members
    first.comparisons, second.comparisons = [], [each for each in second.comparisons if each.more in MARKET]
    text = show(study).text
    assert f"Strength rest on {MEMBERS[2]} alone" in text
    assert "Attractiveness rest on 2 of them" in text
