"""One member's answers, as that member or an editor may see and change them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from django.db.models import Count, QuerySet

from matrixapp import models
from matrixapp.services.history.journal import note
from matrixapp.services.history.recording import so_far
from matrixapp.services.locks import lock
from matrixapp.services.panel.answers import GONE, write_answers
from matrixapp.services.panel.links import member_of
from matrixapp.services.panel.progress import Pair, Questionnaire
from matrixapp.services.store.panel import comparison_row, has_closed_panel
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.schema import Comparison

LONGEST_NOTE = 5000


def check_note(text: str) -> None:
    if len(text) > LONGEST_NOTE:
        raise StudyError(f"A note has up to {LONGEST_NOTE:,} characters, and this one has {len(text):,}.")


class Sitting:
    """With the member's `link`, or else for an editor, who sees only typed answers until the panel closes."""

    def __init__(self, member: models.Panellist, link: models.PanelLink | None = None) -> None:
        self.member, self.link = member, link
        self.panel, self.study = member.panel, member.panel.study
        self.questions = Questionnaire(self.panel)

    @property
    def is_veiled(self) -> bool:
        return self.link is None and not self.panel.closed

    def _visible(self, answers: QuerySet[Any]) -> QuerySet[Any]:
        return answers.filter(is_typed=True) if self.is_veiled else answers

    @cached_property
    def compared(self) -> set[tuple[int, int]]:
        """The keys of the pairs that have an answer, seen or not."""
        return set(self.member.comparisons.values_list("first", "second"))

    @cached_property
    def comparisons(self) -> dict[tuple[int, int], Comparison]:
        names = {criterion.pk: criterion.name for criterion in self.questions.criteria}
        found = {}
        for row in self._visible(self.member.comparisons.filter(first__in=names, second__in=names)):
            first, second = names[row.first_id], names[row.second_id]
            more, less = (second, first) if row.second_is_more else (first, second)
            found[row.first_id, row.second_id] = Comparison(more, less, row.times)
        return found

    @cached_property
    def rated(self) -> dict[int, int]:
        """How many ratings each object has, seen or not."""
        return dict(self.member.ratings.values_list("object").annotate(Count("pk")))

    def rated_criteria(self, item: models.Object) -> set[int]:
        return set(self.member.ratings.filter(object=item).values_list("criterion", flat=True))

    def ratings(self, item: models.Object) -> dict[int, Number | None]:
        return dict(self._visible(self.member.ratings.filter(object=item)).values_list("criterion", "value"))

    @property
    def note(self) -> str:
        return self._visible(self.member.notes.all()).values_list("text", flat=True).first() or ""

    def compare(self, pair: Pair, answer: Comparison) -> None:
        keys = {each.name: each.pk for each in (pair.first, pair.second)}
        with self._saving(pair.first, pair.second):
            if self.comparisons.get(pair.keys) != answer:
                self._write(models.PanelComparison, [comparison_row(self.member.pk, answer, keys)])

    def check_rating(self, criterion: models.Criterion, rating: Number) -> None:
        low, high = self.questions.scale(criterion)
        if not low <= rating <= high:
            scale = f"from {shown(low)} to {shown(high)}"
            raise StudyError(f"{quoted(criterion.name)} is rated {scale}, not {shown(rating)}.")

    def rate(
        self,
        item: models.Object,
        given: Mapping[models.Criterion, Number | None],
        cleared: tuple[models.Criterion, ...] = (),
    ) -> None:
        """None is "I can't judge". Those `cleared` have no answer any more."""
        for criterion, rating in given.items():
            if rating is not None:
                self.check_rating(criterion, rating)
        with self._saving(item, *given):
            seen = self.ratings(item).items()
            changed = [(each.pk, rating) for each, rating in given.items() if (each.pk, rating) not in seen]
            self._write(models.PanelRating, [(self.member.pk, item.pk, *each) for each in changed])
            if cleared:
                self._visible(self.member.ratings.filter(object=item, criterion__in=cleared)).delete()

    def write_note(self, text: str) -> None:
        check_note(text)
        with self._saving():
            if not text:
                self._visible(self.member.notes.all()).delete()
            elif text != self.note:
                self._write(models.PanelNote, [(self.member.pk, text)])

    def _write(self, model: Any, rows: list[tuple[Any, ...]]) -> None:
        write_answers(model, rows, is_typed=self.link is None)

    @contextmanager
    def _saving(self, *subjects: models.Object | models.Criterion) -> Iterator[None]:
        """An answer either is saved before the panel closes, or is refused. A member's is not in History."""
        with lock(self.study.pk, recorded=self.link is None):
            if self.link:
                member_of(self.link)
            elif not models.Panellist.objects.filter(pk=self.member.pk).exists():
                raise StudyError(f"{self.member.name} is no longer on the panel.")
            for model in (models.Object, models.Criterion):
                keys = {each.pk for each in subjects if isinstance(each, model)}
                if keys and model.objects.filter(pk__in=keys).count() < len(keys):
                    raise StudyError(GONE)
            yield
            if self.link is None and so_far():
                note(self.study, "Panel", f"Typed an answer of {self.member.name}")
                if has_closed_panel(self.study):
                    facts_changed(self.study)
