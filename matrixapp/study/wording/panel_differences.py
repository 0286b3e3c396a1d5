"""How one version of a study's closed panel differs from another, in sentences."""

from collections.abc import Hashable, Iterator

from matrixapp.study.numbers.exact import shown
from matrixapp.study.schema import Panel, Panellist
from matrixapp.study.weighing.pairs import pair_of
from matrixapp.study.wording.comparisons import METHODS
from matrixapp.study.wording.listing import names_of
from matrixapp.study.wording.results import counted


def _answers(member: Panellist) -> dict[Hashable, object]:
    """By their questions, since their order means nothing. Nor does which of two equals is named first."""
    found: dict[Hashable, object] = {
        pair_of(each): each.times if each.times in (None, 1) else (each.more, each.times)
        for each in member.comparisons
    }
    for name, own in member.ratings.items():
        found |= {(name, criterion): rating for criterion, rating in own.items()}
    return found | ({"note": member.note} if member.note else {})


def _size(panel: Panel) -> str:
    """Such as "3 members and 150 answers"."""
    answers = sum(len(_answers(member)) for member in panel.members)
    return f"{counted(len(panel.members), 'member')} and {counted(answers, 'answer')}"


def _settings(old: Panel, new: Panel) -> Iterator[str]:
    if old.method != new.method:
        yield f"The panel's method: {METHODS[old.method]} → {METHODS[new.method]}"
    if (old.min, old.max) != (new.min, new.max):
        was, now = (f"{shown(each.min)} to {shown(each.max)}" for each in (old, new))
        yield f"The panel's scale: {was} → {now}"
    if (old.title, old.brief) != (new.title, new.brief):
        yield "The panel's title or brief changed"


def _members(before: Panel, after: Panel) -> Iterator[str]:
    old, new = ({member.name: member for member in each.members} for each in (before, after))
    both = [(old[name], new[name]) for name in old if name in new]
    names = {
        "Added to the panel:": [name for name in new if name not in old],
        "Removed from the panel, with their answers:": [name for name in old if name not in new],
        "Changed the answers of": [now.name for was, now in both if _answers(was) != _answers(now)],
        "Changed what is asked of": [
            now.name for was, now in both if (was.compares, was.rates) != (now.compares, now.rates)
        ],
    }
    yield from (f"{verb} {names_of(each, 'and')}" for verb, each in names.items() if each)
    if [now.name for _, now in both] != [name for name in new if name in old]:
        yield "The order of the panel's members changed"


def changes_of_panel(before: Panel | None, after: Panel | None) -> list[str]:
    """A panel also comes by closing and goes by reopening, so the words say neither added nor deleted."""
    if before == after:
        return []
    if before and after:
        return [*_settings(before, after), *_members(before, after)]
    if after:
        return [f"Now has a closed panel, with {_size(after)}"]
    return [f"No longer has the closed panel, with {_size(before)}"] if before else []
