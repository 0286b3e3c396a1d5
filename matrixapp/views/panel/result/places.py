"""The page on which an object shows where each member of the panel would put it."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse

from matrixapp.charts.places import places_chart
from matrixapp.charts.portfolio import has_areas_to_show
from matrixapp.study.errors import quoted
from matrixapp.study.panel.places import Place, Places, places_of
from matrixapp.study.panel.pooling import Pool, given_ratings
from matrixapp.study.wording.comparisons import METHODS
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted, place
from matrixapp.views.panel.result.opening import closed_pool, no_result
from matrixapp.views.workspace import open_scenario, page, paged

LISTED = 9  # objects to choose from, on one page


class MemberRow(NamedTuple):
    name: str
    place: Place
    rated: int  # of the object's criteria; the panel's ratings stand in for the rest


def _finding(chosen: Places) -> str:
    (area, count), *others = chosen.votes
    if not others:
        return f"Every member would put {chosen.name} in {place(area)}."
    rest = [f"{number} in {place(other)}" for other, number in others]
    return (
        listing([f"{counted(count, 'member')} would put {chosen.name} in {place(area)}", *rest], "and") + "."
    )


def _rows(pool: Pool, chosen: Places) -> list[MemberRow]:
    """First those who differ from the panel."""
    rows = [
        MemberRow(member.name, chosen.own[member.name], len(given_ratings(member).get(chosen.name, {})))
        for member in pool.heard
    ]
    return sorted(rows, key=lambda row: row.place.area == chosen.agreed.area)


def places(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    pool = closed_pool(scenario)
    if pool is None or not pool.heard or not pool.study.objects:
        return no_result(request, scenario)
    found = places_of(pool)
    wanted = request.GET.get("object", found[0].name)
    chosen = next((each for each in found if each.name == wanted), found[0])
    listed = paged(request, found, LISTED)
    if "page" not in request.GET:
        listed = listed.paginator.page(found.index(chosen) // LISTED + 1)
    return page(
        request,
        scenario,
        "panel/result/places.html",
        "panel",
        chosen=chosen,
        fault="" if chosen.name == wanted else f"This study has no {pool.study.noun.one} {quoted(wanted)}.",
        finding=_finding(chosen),
        chart=places_chart(pool.study, chosen) if has_areas_to_show(pool.study) else None,
        rows=_rows(pool, chosen),
        content=pool.study,
        method=METHODS[pool.panel.method] if pool.weighings else "",
        disputed=sum(each.is_disputed for each in found),
        listed=listed,
    )
