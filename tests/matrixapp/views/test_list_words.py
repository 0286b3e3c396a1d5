"""No page of a list of projects speaks of areas, moves, ranks or a score."""

import re
from urllib.parse import urljoin, urlsplit

import pytest
from django.urls import resolve
from msgspec.structs import replace

from matrixapp.services.limits import adjust, save_limit
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.studies import create_study
from matrixapp.study.schema import Limit
from tests.support.asking import answered
from tests.support.lists import MATRIX_WORDS, project_list
from tests.support.runs import solved_run

FILES = {"export", "report-file"}
EACH_ROUTE = 9  # addresses
OF_EFFICIENCY = {"efficiency", "figures", "combination"}  # whose scores are another thing
SCORE = re.compile(r"\bscor(e[sd]?|ing)\b", re.IGNORECASE)


def crawled(client, starts):
    """The words of every page of the study that links lead to, by address."""
    pages, visits, waiting = {}, {}, list(starts)
    while waiting:
        address = waiting.pop(0)
        route = route_of(address)
        if address in pages or route in FILES or visits.get(route, 0) >= EACH_ROUTE:
            continue
        visits[route] = visits.get(route, 0) + 1
        page = answered(client, address)
        pages[address] = page.words
        links = (urljoin(address, link).partition("#")[0] for link in page.links)
        waiting += [link for link in links if link.startswith("/scenarios/") and "seed=" not in link]
    return pages, set(visits)


def route_of(address):
    return resolve(urlsplit(address).path).url_name


def matches(pattern, pages):
    return {
        f"{route_of(address)}: {words[max(0, found.start() - 40) : found.end() + 25]}"
        for address, words in pages.items()
        for found in pattern.finditer(words)
    }


@pytest.mark.slow
@pytest.mark.parametrize("pots", [("Chosen",), ("Capital", "Grants")])
def test_every_page_of_a_list_speaks_of_projects(visitor, owner, pots):
    content = project_list(pots=pots)
    content.moves[0] = replace(content.moves[0], cost=[250, 300, 450])
    scenario = create_study(owner=owner, content=content)
    lean, blocked, _unsolved = (
        copy_scenario(scenario=scenario, name=name) for name in ("Lean", "Poor", "New")
    )
    solved_run(scenario)
    save_limit(scenario=scenario, key=None, limit=Limit("Few", "count", max=3, areas=[pots[0]]))
    for each, budget in ((lean, 700), (blocked, 100)):
        adjust(scenario=each, name="Budget", side="max", amount=budget)
    for each in (scenario, lean, blocked):
        solved_run(each)
    home = f"/scenarios/{scenario.pk}/"
    pages, routes = crawled(visitor, [home, f"{home}explore/", f"{home}explore/step/?used=400"])
    assert routes >= {"plan", "projects", "limit", "new-rule", "why", "own-plan", "bets", "compare", "report"}
    of_plans = {address: words for address, words in pages.items() if route_of(address) not in OF_EFFICIENCY}
    found = matches(MATRIX_WORDS, pages) | matches(SCORE, of_plans)
    assert not found, "\n".join(sorted(found))
