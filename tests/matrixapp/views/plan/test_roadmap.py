"""The Plan page of a study with periods."""

import re
from html import unescape

import pytest
from django.urls import reverse
from django.utils.html import strip_tags
from msgspec.structs import replace

from matrixapp.questions.loosening import HowToRepair
from matrixapp.questions.repair_wording import repair_offers
from matrixapp.services.runs.lifecycle import accept_run
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.format.examples import example
from matrixapp.study.periods.pins import Pin
from matrixapp.study.schema import Limit, Move, Step
from matrixapp.views.plan.pins import token_of
from tests.support.questions import ask
from tests.support.roadmap_pages import YEARS, coached, products, works
from tests.support.runs import solved_run
from tests.support.studies import HOSTILE, university


@pytest.fixture
def opened(visitor, owner):
    def solved(content):
        scenario = create_study(owner=owner, content=content)
        solved_run(scenario)
        return scenario, visitor.get(reverse("plan", args=[scenario.pk]))

    return solved


def words(response):
    spaced = re.sub(r"<script.*?</script>|</t[dh]>", " ", response.text)
    return " ".join(unescape(strip_tags(spaced)).split())


def bars(response):
    return [(bar.name, bar.when, bar.is_pinned) for bar in response.context["timeline"].bars]


def post(visitor, scenario, route, data):
    return visitor.post(reverse(route, args=[scenario.pk]), data, follow=True)


def pin(visitor, scenario, step, field="pin", **more):
    return post(visitor, scenario, "pin-step", {field: token_of(step), **more})


def test_the_plan_is_set_against_doing_nothing(opened):
    _, response = opened(products())
    assert response.context["outcome"].headline == "Phones reaches Cash cows by 2029 for €120"
    assert "Score 31 over 3 years Doing nothing 20" in words(response)
    assert "of the ideal" not in words(response)
    assert bars(response) == [("Phones", "from 2027 to 2028", False)]


def test_a_roadmap_with_no_step_says_so(opened):
    _, response = opened(replace(products(), moves=[]))
    assert response.context["outcome"].headline == "The plan takes no steps"


def test_a_list_has_its_timeline_in_place_of_a_chart(opened):
    _, response = opened(works())
    assert response.context["outcome"].headline == "All three projects are chosen by 2029 for €300"
    assert bars(response) == [
        ("Quay", "in 2027", False),
        ("Shed", "in 2028", False),
        ("Gate", "in 2029", False),
    ]
    assert "data-chart" not in response.text
    assert not re.search(r"\b(area|move|rank|score)s?\b", words(response), re.IGNORECASE)


def test_only_a_later_step_is_asked_why_not_sooner(opened):
    scenario, response = opened(works())
    why = reverse("why", args=[scenario.pk])
    links = re.findall(r'href="([^"]*)"[^>]*>Why not sooner', response.text)
    assert list(map(unescape, links)) == [f"{why}?object=Shed&sooner=1", f"{why}?object=Gate&sooner=1"]
    assert f'{reverse("explore", args=[scenario.pk])}?limit=Budget&amp;period=2028"' in response.text


def test_actions_have_bars_and_a_shared_one_has_no_object(opened):
    _, response = opened(coached())
    found = [(bar.name, bar.words, bar.sooner) for bar in response.context["timeline"].bars]
    assert sorted(found) == [
        ("Campaign", "Shared: Share +0.3", "sooner=1&action=Campaign&period=2028"),
        ("Phones", "Discount: Share 0.5\u00a0→\u00a00.8", ""),
    ]
    assert "Holds in 2028: Phones ends in Stars" in words(response)


def test_a_shared_action_is_pinned(opened, visitor):
    scenario, _ = opened(coached())
    response = pin(visitor, scenario, Pin(None, "2029", action="Campaign"))
    assert ("Campaign", "in 2029", True) in bars(response)


def test_the_rest_is_planned_around_a_pin_until_it_is_taken_away(opened, visitor):
    scenario, _ = opened(works())
    pin(visitor, scenario, Pin("Gate", "2028", "Chosen"))
    response = pin(visitor, scenario, Pin("Gate", "2027", "Chosen"))
    assert bars(response) == [
        ("Gate", "in 2027", True),
        ("Quay", "in 2028", False),
        ("Shed", "in 2029", False),
    ]
    assert [row.name for row in response.context["pins"]] == ["Gate must be finished in 2027"]
    assert {row.gauge.limit.name for row in response.context["limits"].rows} == {"Budget"}
    response = pin(visitor, scenario, Pin("Gate", "2027", "Chosen"), "unpin")
    assert bars(response)[-1] == ("Gate", "in 2029", False)


def test_a_pin_that_leaves_no_plan_names_the_year_and_can_be_unpinned(opened, visitor):
    scenario, _ = opened(works())
    pin(visitor, scenario, Pin("Gate", "2028", "Chosen"))
    response = pin(visitor, scenario, Pin("Quay", "2028", "Chosen"))
    assert response.context["outcome"].conflict == (
        "“Budget” in 2028, “Gate must be finished in 2028” "
        "and “Quay must be finished in 2028” cannot all hold."
    )
    assert response.text.count('name="unpin"') == response.text.count("in conflict") == 2


def test_a_step_may_start_only_where_it_fits(opened):
    study = products()
    _, response = opened(study)
    [bar] = response.context["timeline"].bars
    assert [(start.period, start.token) for start in bar.starts] == [
        ("2027", token_of(Pin("Phones", "2028", "Stars"))),
        ("2028", token_of(Pin("Phones", "2029", "Stars"))),
    ]
    study = works()
    study.moves[1].earliest = study.moves[1].latest = "2028"
    _, response = opened(study)
    assert [start.period for start in response.context["timeline"].bars[1].starts] == ["2028"]


@pytest.mark.parametrize(
    ("token", "cause"),
    [
        ("", "no step of a roadmap"),
        ('{"a": 1}', "no step of a roadmap"),
        (token_of(Pin("Gate", "2040", "Chosen")), "no period “2040”"),
        (token_of(Pin("Moat", "2027", "Chosen")), "no project “Moat”"),
    ],
)
def test_a_bad_pin_is_refused(opened, visitor, token, cause):
    scenario, _ = opened(works())
    response = post(visitor, scenario, "pin-step", {"pin": token})
    assert response.status_code == 400 and cause in words(response)
    assert scenario.limits.count() == scenario.runs.count() == 1


def test_any_name_can_be_pinned_and_stays_text(opened, visitor):
    name = f"{HOSTILE}\nŁódź"
    scenario, _ = opened(works(["Quay", name]))
    response = pin(visitor, scenario, Pin(name, "2027", "Chosen"))
    assert bars(response)[0] == (name, "in 2027", True)
    assert "<blink" not in response.text


def test_a_viewer_cannot_pin(opened, visitor, django_user_model):
    scenario, _ = opened(works())
    pin(visitor, scenario, Pin("Gate", "2027", "Chosen"))
    viewer = django_user_model.objects.create_user("vera")
    scenario.study.members.create(user=viewer, role="viewer")
    visitor.force_login(viewer)
    response = visitor.get(reverse("plan", args=[scenario.pk]))
    assert bars(response)[0] == ("Gate", "in 2027", True)
    assert 'name="pin"' not in response.text and 'name="unpin"' not in response.text
    assert pin(visitor, scenario, Pin("Gate", "2028", "Chosen")).status_code == 403


def test_an_earlier_plan_takes_no_pins(opened, visitor):
    scenario, _ = opened(works())
    first = scenario.runs.get()
    pin(visitor, scenario, Pin("Gate", "2027", "Chosen"))
    for route in ("run", "run-roadmap"):
        text = visitor.get(reverse(route, args=[scenario.pk, first.pk])).text
        assert 'name="pin"' not in text and f"sooner=1&amp;run={first.pk}" in text


def test_the_timeline_is_paged_and_searched_and_follows_a_pinned_step(opened, visitor):
    scenario, _ = opened(works([f"P{k}" for k in range(30)], budget=3000))
    address = reverse("run-roadmap", args=[scenario.pk, scenario.runs.get().pk])
    assert "26–30 of 30" in visitor.get(address, {"page": 2}).text
    assert bars(visitor.get(address, {"q": "p29"})) == [("P29", "in 2027", False)]
    assert "Nothing matches" in visitor.get(address, {"q": "2029"}).text
    response = pin(visitor, scenario, Pin("P0", "2029", "Chosen"), page="1")
    assert "26–30 of 30" in response.text and bars(response)[-1] == ("P0", "in 2029", True)


def test_each_period_of_the_matrix_is_fetched(opened, visitor):
    scenario, _ = opened(products())
    address = reverse("run-roadmap", args=[scenario.pk, scenario.runs.get().pk])
    assert "On its way to Stars, due in 2028" in visitor.get(address, {"chart": 0}).json()["marks"][0][4]
    assert [visitor.get(address, {"chart": bad}).status_code for bad in ("3", "-1", "x")] == [404] * 3


def test_one_period_s_budget_is_changed_in_place(opened, visitor):
    scenario, response = opened(works())
    box = response.context["limits"].rows[0].boxes[0]
    response = post(visitor, scenario, "solve", {box.field: "300", f"was-{box.field}": box.was})
    assert load_study(scenario).limits[0].max == {"2027": 300, "2028": 100, "2029": 100}
    assert {when for _, when, _ in bars(response)} == {"in 2027"}
    response = post(visitor, scenario, "solve", {box.field: "200", f"was-{box.field}": box.was})
    assert "changed this to 300. Yours is not saved" in words(response)


def test_a_period_s_maximum_stays_above_its_minimum(opened, visitor):
    study = works()
    study.limits[0].min = {"2028": 50}
    scenario, response = opened(study)
    field = response.context["limits"].rows[1].boxes[1].field
    assert "The least would be more than the most" in post(visitor, scenario, "solve", {field: "40"}).text


def test_carry_over_shows_each_period_s_own_spending(opened):
    _, response = opened(products())
    rows = [(row.gauge.used, row.boxes[0].text, row.carried_in) for row in response.context["limits"].rows]
    assert rows == [(40, "60", None), (80, "60", 20), (0, "60", 0)]
    assert "+ 20 carried in" in words(response)
    assert "Spent 40 80 0 Budget 60 60 60 Carried in 0 20 0" in words(response)
    assert "Score 11 14 6 Doing nothing 11 9 0" in words(response)


def test_income_is_shown_apart_from_what_it_pays_for(opened):
    study = products()
    study.limits[0].max = dict.fromkeys(YEARS, 50)
    study.moves.append(Move("Radios", "Stars", cost=-30))
    _, response = opened(study)
    assert "Spent 40 80 0 Income 30 30 0 Net cost 10 50 0" in words(response)
    assert "Net cost €60 after income of €60" in words(response)
    assert response.context["years"].columns[1].money == [
        ("budget", "bottom: 0.0%; height: 41.7%"),
        ("carried", "bottom: 41.7%; height: 33.3%"),
        ("income", "bottom: 75.0%; height: 25.0%"),
        ("spent", "bottom: 0.0%; height: 66.7%"),
        ("zero", "bottom: 0.0%; height: 0.0%"),
    ]


def test_a_plain_count_keeps_both_its_boxes(opened):
    study = works()
    study.limits.append(Limit("Number", "count", min=1, max=3))
    _, response = opened(study)
    row = response.context["limits"].rows[-1]
    assert (row.gauge.limit.title, [box.text for box in row.boxes]) == ("Number in 2029", ["1", "3"])


def test_a_budget_in_other_units_is_doubted(opened):
    _, response = opened(works(budget=1))
    assert "“Budget” of €3 in all buys nothing: the least cost is €100." in words(response)


def test_an_accepted_roadmap_leads_to_its_review(opened, visitor, owner):
    scenario, _ = opened(works())
    run = scenario.runs.get()
    accept_run(run=run, user=owner, note="")
    text = visitor.get(reverse("plan", args=[scenario.pk])).text
    assert f'href="{reverse("review", args=[scenario.pk, run.pk])}">Review 2027' in text
    assert "Start the next period" not in text


def test_differences_from_the_accepted_roadmap_are_listed(opened):
    accepted = [
        Step(name, "Chosen", period=year) for name, year in zip(["Shed", "Quay", "Gate"], YEARS, strict=True)
    ]
    _, response = opened(replace(works(), accepted=accepted))
    assert len(response.context["differences"].rows) == 2
    assert "Against the accepted roadmap" in response.text


def test_only_a_study_without_periods_is_offered_them(opened):
    scenario, response = opened(university())
    assert f'href="{reverse("spread", args=[scenario.pk])}">Spread over years' in response.text
    assert "Timeline" not in response.text and "roadmap.css" not in response.text
    assert "Spread over years" not in opened(works())[1].text


def test_a_list_is_headed_by_when_its_last_project_is_finished(opened):
    _, response = opened(works(budget=200))
    assert response.context["outcome"].headline == "All three projects are chosen by 2028 for €300"


def test_history_words_a_pin_and_its_removal(opened, visitor):
    scenario, _ = opened(works())
    for field in ("pin", "unpin"):
        pin(visitor, scenario, Pin("Gate", "2027", "Chosen"), field)
    history = words(visitor.get(reverse("journal", args=[scenario.pk])))
    assert "Added: Gate must be finished in 2027" in history
    assert "Removed: Gate must be finished in 2027" in history


def test_a_step_under_way_says_so_and_cannot_be_dragged(opened):
    study = works()
    study.limits.append(Pin("Gate", "2027", "Chosen").limit("Under way: Gate"))
    _, response = opened(study)
    assert "Gate under way" in words(response)
    assert response.text.count('name="pin"') == 2


def test_a_long_list_of_differences_is_cut(opened):
    names = [f"P{k}" for k in range(510)]
    _, response = opened(replace(works(names, budget=51_000), accepted=[]))
    assert "502 more" in words(response)
    assert response.text.count(">Added<") == 500


def test_the_repair_of_a_pin_is_to_unpin_it(opened, visitor):
    study = works()
    study.limits += [Pin(name, "2028", "Chosen").limit(f"{name} in 2028") for name in ("Gate", "Shed")]
    scenario, _ = opened(study)
    offers = {each.name: each for each in repair_offers(study, ask(study, HowToRepair()))}
    assert offers["Gate in 2028"].outcome(study) == "Unpinned. Then the plan is worth 14 for €300."
    address = reverse("adjust", args=[scenario.pk, scenario.runs.get().pk])
    response = visitor.post(address, {"change": offers["Gate in 2028"].change}, follow=True)
    assert bars(response)[1:] == [("Shed", "in 2028", True), ("Gate", "in 2029", False)]


def test_a_conflict_gives_a_long_pin_whole_with_its_year(opened, visitor):
    action = "Run a national campaign on television, radio and posters with the retailers"
    study = coached()
    study.actions[1].name = action
    scenario, _ = opened(replace(study, limits=[Limit("Budget", "cost", max={"2029": 5})]))
    assert pin(visitor, scenario, Pin(None, "2029", action=action)).context["outcome"].conflict == (
        f"“Budget” in 2029 and “‘{action}’ must be taken in 2029” cannot both hold."
    )


def test_the_headline_calls_a_cost_net_if_income_pays_for_part_of_the_steps(opened):
    _, response = opened(example("appliances"))
    assert response.context["outcome"].headline.endswith("by 2031, at a net cost of €2.85\u00a0m")


def test_an_action_says_which_area_its_object_reaches_that_year(opened):
    study = coached()
    assert not any(bar.crossing for bar in opened(study)[1].context["timeline"].bars)
    study.actions[0].adds.x = 1
    assert "Discount: Share 0.5 → 1.5 Question marks → Stars" in words(opened(study)[1])


def test_an_action_that_is_dragged_onto_its_other_year_is_taken_twice_there(opened, visitor):
    study = coached()
    study.actions = [replace(study.actions[0], times=2, latest=None)]
    study.limits = [Limit("Budget", "cost", max={"2027": 10, "2028": 10, "2029": 20})]
    scenario, response = opened(study)
    assert bars(response) == [("Phones", "in 2027", False), ("Phones", "in 2028", False)]
    first, _ = response.context["timeline"].bars
    assert [start.token for start in first.starts] == [
        token_of(Pin("Phones", year, action="Discount", times=times))
        for year, times in zip(YEARS, (1, 2, 1), strict=True)
    ]
    response = post(visitor, scenario, "pin-step", {"pin": first.starts[1].token})
    assert "must take ‘Discount’ twice in 2028" in response.context["outcome"].conflict
