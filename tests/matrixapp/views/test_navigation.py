"""Which tabs and pages a study shows, and which of them is current."""

import pytest
from django.urls import reverse
from msgspec.structs import replace

from matrixapp.services.studies import create_study
from matrixapp.study.derived.spreading import spread
from matrixapp.study.format.examples import example
from matrixapp.study.schema import Area, Resource, Word
from matrixapp.views.navigation import HISTORY, TABS
from matrixapp.views.rights import NEEDS
from tests.support.stored_periods import YEARS, faculties, projects
from tests.support.studies import rated_faculties, university


@pytest.fixture
def shown(visitor, owner):
    """The labels of each row of links around a page. The current ones are in brackets."""

    def rows(content, route, **query):
        scenario = create_study(owner=owner, content=content)
        response = visitor.get(reverse(route, args=[scenario.pk]), query)
        navigation = response.context["navigation"]
        found = (navigation.tabs, navigation.pages, navigation.more, navigation.views)
        for link in (link for row in found for link in row):
            assert visitor.get(link.address).status_code == 200, link
        return [
            ", ".join(f"[{link.label}]" if link.is_current else link.label for link in row) for row in found
        ]

    return rows


def test_a_first_study_has_five_tabs_and_keeps_the_rest_under_more(shown):
    assert shown(university(), "plan") == ["[Plan], faculties, Costs, Limits, Explore", "", "", ""]
    assert shown(university(), "matrix")[:3] == [
        "Plan, [faculties], Costs, Limits, Explore",
        "List, [Matrix]",
        "Criteria, Thresholds, Efficiency",
    ]
    assert shown(university(), "moves")[1:3] == [
        "[Move costs]",
        "Default costs, Actions, Values, Words, Add a resource, Spread over years",
    ]


def test_a_page_comes_into_sight_when_it_is_used_or_opened(shown):
    assert shown(rated_faculties(), "objects")[1] == "[List], Matrix, Criteria"
    assert shown(university(), "moves", sheet="value")[1] == "Move costs, [Values]"
    rough = replace(university(), words=[Word("low", [1, 2, 3])], resources=[Resource("Staff", "posts")])
    assert shown(rough, "words")[1] == "Move costs, [Words], Staff (posts)"
    assert shown(university(), "figures")[1:] == [
        "List, Matrix, [Efficiency]",
        "Criteria, Thresholds",
        "Scores, [Inputs and outputs], Best combination",
    ]


def test_a_study_with_no_costs_is_offered_the_defaults(shown):
    assert shown(rated_faculties(), "moves")[1] == "[Move costs], Default costs"


def test_explore_has_four_questions(shown):
    assert shown(university(), "bets")[1:] == [
        "More money, Why, Other plans, [Risk]",
        "",
        "Will it hold?, [Safe bets]",
    ]
    assert shown(university(), "methods")[0].endswith("[Explore]")


def test_a_list_keeps_its_costs_with_its_projects(shown):
    shares = example("shares")
    assert shown(shares, "projects")[:3] == [
        "Plan, [shares], Limits, Explore",
        "[List]",
        "Words, Add a resource, Spread over years, Efficiency",
    ]
    two_pots = replace(shares, areas=[*shares.areas, Area("Reserve")])
    assert shown(two_pots, "moves")[1] == "List, [Costs by pot], Values by pot"


def test_periods_bring_their_own_pages(shown):
    assert shown(faculties(), "timing")[1:3] == [
        "Move costs, Actions, Words, Staff, Staying, [Timing], Periods",
        "Default costs, Values, Add a resource",
    ]
    assert shown(faculties(), "drift")[1] == "List, Matrix, Criteria, [Drift]"
    assert shown(spread(projects(), YEARS), "remove-periods")[1] == "List, Staff, Timing, [Periods]"


def test_a_study_of_efficiency_has_only_its_own_pages(shown):
    assert shown(example("libraries"), "figures") == [
        "Scores, [Inputs and outputs], Best combination",
        *[""] * 3,
    ]


def test_the_same_rows_stay_in_view_from_sheet_to_sheet(visitor, scenario):
    navigation = visitor.get(reverse("moves", args=[scenario.pk]), {"q": "W2"}).context["navigation"]
    assert next(link.address for link in navigation.more if link.label == "Values").endswith(
        "?q=W2&sheet=value"
    )


def test_every_route_in_the_table_exists():
    def routes(entries):
        return {name for each in entries for name in (*each.routes.split(), *routes(each.parts))}

    assert routes([HISTORY, *(tab for tabs in TABS.values() for tab in tabs)]) <= NEEDS.keys()
