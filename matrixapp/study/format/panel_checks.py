"""What makes a panel's answers wrong."""

from collections.abc import Iterator

from msgspec.structs import replace

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.checks import Checks
from matrixapp.study.format.sizes import MOST_MEMBERS
from matrixapp.study.numbers.exact import shown
from matrixapp.study.panel.pooling import scale_of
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
        _comparisons(check, _place(member), member, axis_of)
        _ratings(check, _place(member), member)


def check_answers(study: Study, settings: Panel, member: Panellist) -> None:
    """New ones, which must also be on the scale. Stored ones need not be, since a criterion's can change."""
    check = Checks(study)
    check_panel(check, replace(settings, members=[member]))
    scales = {each.name: scale_of(settings, each) for each in study.criteria()}
    for name, ratings in member.ratings.items():
        for criterion, rating in ratings.items():
            if rating is None or criterion not in scales:
                continue
            low, high = scales[criterion]
            if not low <= rating <= high:
                scale = f"from {shown(low)} to {shown(high)}"
                check.fault(
                    _place(member), f"{_rating(name, criterion)} must be {scale}, not {shown(rating)}."
                )
    if check.faults:
        raise StudyError(*check.faults)


def _place(member: Panellist) -> str:
    return f"Panel, {quoted(member.name)}"


def _rating(name: str, criterion: str) -> str:
    return f"the rating of {quoted(name)} for {quoted(criterion)}"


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


def comparison_faults(answers: list[Comparison], axis_of: dict[str, str]) -> Iterator[str]:
    """Of one member's, whose `times` are numbers or None."""
    seen = set()
    for answer in answers:
        if fault := pair_fault(answer, axis_of):
            yield fault
        if answer.times is not None and not 1 <= answer.times <= MOST_TIMES:
            yield f"{_times(answer)} must be from 1 to {shown(MOST_TIMES)}, not {shown(answer.times)}."
        if pair_of(answer) in seen:
            yield f"{_both(answer)} are compared more than once."
        seen.add(pair_of(answer))


def _times(answer: Comparison) -> str:
    return f"times for {_both(answer)}"


def _comparisons(check: Checks, place: str, member: Panellist, axis_of: dict[str, str]) -> None:
    numeric = []
    for answer in member.comparisons:
        check.known(place, "criterion", [answer.more, answer.less], check.criteria)
        if answer.times is None or check.number(place, _times(answer), answer.times):
            numeric.append(answer)
    for fault in comparison_faults(numeric, axis_of):
        check.fault(place, fault)


def _ratings(check: Checks, place: str, member: Panellist) -> None:
    check.known(place, "object", member.ratings, check.objects)
    for name, ratings in member.ratings.items():
        check.known(place, "criterion", ratings, check.criteria)
        for criterion, rating in ratings.items():
            if rating is not None:
                check.number(place, _rating(name, criterion), rating)
