"""What makes a panel's answers wrong."""

from matrixapp.study.errors import quoted
from matrixapp.study.format.checks import Checks
from matrixapp.study.format.sizes import MOST_MEMBERS
from matrixapp.study.numbers.exact import shown
from matrixapp.study.schema import Comparison, Panel, Panellist, Study
from matrixapp.study.weighing.pairs import MOST_TIMES, pair_of


def check_panel(check: Checks, panel: Panel) -> None:
    check.names("Members of the panel", [member.name for member in panel.members])
    if len(panel.members) > MOST_MEMBERS:
        check.fault("Panel", f"it has {len(panel.members):,} members, and the most is {MOST_MEMBERS}.")
    ends = [check.number("Panel", "min", panel.min), check.number("Panel", "max", panel.max)]
    if all(ends) and panel.min >= panel.max:
        check.fault("Panel", "the min of its scale must be below the max.")
    axis_of = axes_of_criteria(check.study)
    for member in panel.members:
        place = f"Panel, {quoted(member.name)}"
        seen = set()
        for answer in member.comparisons:
            _comparison(check, place, answer, axis_of)
            if pair_of(answer) in seen:
                check.fault(place, f"{_both(answer)} are compared more than once.")
            seen.add(pair_of(answer))
        _ratings(check, place, member)


def _both(answer: Comparison) -> str:
    return f"{quoted(answer.more)} and {quoted(answer.less)}"


def axes_of_criteria(study: Study) -> dict[str, str]:
    """Each criterion's name, with the key of its axis."""
    return {each.name: key for key, axis in study.axes().items() for each in axis.criteria}


def pair_fault(answer: Comparison, axis_of: dict[str, str]) -> str:
    """Why its two criteria cannot be compared, if they cannot."""
    if answer.more == answer.less:
        return f"{quoted(answer.more)} is compared with itself."
    if {axis_of.get(answer.more), axis_of.get(answer.less)} == {"x", "y"}:
        return f"{_both(answer)} are on different axes, so they cannot be compared."
    return ""


def _comparison(check: Checks, place: str, answer: Comparison, axis_of: dict[str, str]) -> None:
    check.known(place, "criterion", [answer.more, answer.less], check.criteria)
    if fault := pair_fault(answer, axis_of):
        check.fault(place, fault)
    key = f"times for {_both(answer)}"
    times = answer.times
    if times is not None and check.number(place, key, times) and not 1 <= times <= MOST_TIMES:
        check.fault(place, f"{key} must be from 1 to {shown(MOST_TIMES)}, not {shown(times)}.")


def _ratings(check: Checks, place: str, member: Panellist) -> None:
    check.known(place, "object", member.ratings, check.objects)
    for name, ratings in member.ratings.items():
        check.known(place, "criterion", ratings, check.criteria)
        for criterion, rating in ratings.items():
            if rating is not None:
                check.number(place, f"the rating of {quoted(name)} for {quoted(criterion)}", rating)
