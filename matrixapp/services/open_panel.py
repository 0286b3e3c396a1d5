"""What replacing a study with a file does to its open panel, whose answers no file holds."""

from collections.abc import Iterator
from typing import Any

from matrixapp import models
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.panel_checks import axes_of_criteria
from matrixapp.study.format.sizes import MOST_MEMBERS
from matrixapp.study.numbers.exact import shown
from matrixapp.study.weighing.pairs import pair_of
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import all_counted

Question = tuple[str, Any]  # a member's name, with a pair of criteria, an object and a criterion, or None


def _asked(panel: schema.Panel) -> Iterator[Question]:
    for member in panel.members:
        yield from ((member.name, pair_of(each)) for each in member.comparisons)
        yield from ((member.name, (name, each)) for name, own in member.ratings.items() for each in own)
        if member.note:
            yield member.name, None


class OpenPanel:
    """Which questions have been answered, and never how."""

    def __init__(self, panel: models.Panel) -> None:
        self.panel = panel
        self.members = set(panel.members.values_list("name", flat=True))
        self.compared = self._names(models.PanelComparison, "first__name", "second__name")
        self.rated = self._names(models.PanelRating, "object__name", "criterion__name")

    def _names(self, model: Any, *fields: str) -> list[tuple[str, ...]]:
        return list(model.objects.filter(member__panel=self.panel).values_list("member__name", *fields))

    def _lost(self, content: schema.Study) -> list[str]:
        """The objects and criteria that have answers, and that storing the content would delete."""
        objects, axis_of = {item.name for item in content.objects}, axes_of_criteria(content)
        judged = {name for _, *pair in self.compared for name in pair} | {row[2] for row in self.rated}
        criteria = models.Criterion.objects.filter(axis__study=self.panel.study_id)
        moved = [name for name, key in criteria.values_list("name", "axis__key") if axis_of.get(name) != key]
        return [*sorted({row[1] for row in self.rated} - objects), *filter(judged.__contains__, moved)]

    def _new_members(self, given: schema.Panel) -> list[str]:
        return [member.name for member in given.members if member.name not in self.members]

    def _new_answers(self, given: schema.Panel) -> list[Question]:
        answered: set[Question] = {(member, frozenset(pair)) for member, *pair in self.compared}
        answered |= {(member, (name, criterion)) for member, name, criterion in self.rated}
        answered |= {(member, None) for (member,) in self._names(models.PanelNote)}
        return [each for each in _asked(given) if each not in answered]

    def check(self, content: schema.Study) -> None:
        """Refuse a study that would cost it an answer, or whose own panel cannot be added to it."""
        if lost := self._lost(content):
            raise StudyError(
                f"The open panel has answers about {listing(list(map(quoted, lost)), 'and')}, which the file "
                "lacks or has on another axis, and no file holds those answers yet. Rename or delete on the "
                "study's own pages first, or close the panel and export the study again."
            )
        if (given := content.panel) is None:
            return
        if len(self.members) + len(self._new_members(given)) > MOST_MEMBERS:
            raise StudyError(f"With the file's, the open panel would have over {MOST_MEMBERS} members.")
        scales = [f"{shown(each.min)} to {shown(each.max)}" for each in (given, self.panel)]
        adds_ratings = any(isinstance(question, tuple) for _, question in self._new_answers(given))
        if adds_ratings and (given.min, given.max) != (self.panel.min, self.panel.max):
            raise StudyError(
                f"The file's panel rates from {scales[0]} and the open panel from {scales[1]}, so their "
                "ratings cannot be put together. Open the file as a new study instead."
            )

    def additions(self, given: schema.Panel | None) -> list[str]:
        """What it gains from a file's panel, in sentences."""
        if given is None:
            return []
        counts = {"member": len(self._new_members(given)), "answer": len(self._new_answers(given))}
        gains = all_counted(counts)
        return [f"The open panel gains {gains}, and keeps all that it has"] if gains else []


def open_panel_of(study: models.Study) -> OpenPanel | None:
    panel = study.panels.filter(closed=False).first()
    return OpenPanel(panel) if panel else None
