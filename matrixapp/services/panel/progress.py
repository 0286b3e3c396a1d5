"""What a panel asks, and how much of it each member has answered. Neither shows an answer."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from django.db.models import Count

from matrixapp import models
from matrixapp.services.panel.links import open_links
from matrixapp.services.store.panel import settings_of
from matrixapp.study import schema
from matrixapp.study.numbers.exact import Number
from matrixapp.study.panel.pooling import scale_of
from matrixapp.study.weighing.pairs import pairs_to_ask


@dataclass(frozen=True)
class Pair:
    first: models.Criterion
    second: models.Criterion

    @property
    def keys(self) -> tuple[int, int]:
        """As its answer is stored."""
        return min(self.first.pk, self.second.pk), max(self.first.pk, self.second.pk)


class Questionnaire:
    """It follows the study: a criterion or an object that is added is asked about too."""

    def __init__(self, panel: models.Panel) -> None:
        self.panel = panel
        stored = models.Criterion.objects.filter(axis__study=panel.study_id).select_related("axis")
        self.criteria = sorted(stored, key=lambda each: each.axis.key, reverse=True)  # the upright axis first

    @cached_property
    def by_axis(self) -> dict[models.Axis, list[models.Criterion]]:
        found: dict[models.Axis, list[models.Criterion]] = {}
        for criterion in self.criteria:
            found.setdefault(criterion.axis, []).append(criterion)
        return found

    @cached_property
    def pairs(self) -> list[Pair]:
        """The same for every member, so that each judgement can be merged."""
        named = {criterion.name: criterion for criterion in self.criteria}
        return [
            Pair(named[first], named[second])
            for criteria in self.by_axis.values()
            for first, second in pairs_to_ask([each.name for each in criteria])
        ]

    @cached_property
    def rating_count(self) -> int:
        return len(self.criteria) * models.Object.objects.filter(study=self.panel.study_id).count()

    def scale(self, criterion: models.Criterion) -> tuple[Number, Number]:
        own = schema.Criterion(criterion.name, criterion.weight, criterion.min, criterion.max)
        return scale_of(settings_of(self.panel), own)


@dataclass(frozen=True)
class Progress:
    """That they cannot judge is an answer. What a member is not asked counts as 0 of 0."""

    member: models.Panellist
    compared: int
    pairs: int
    rated: int
    ratings: int
    link: models.PanelLink | None  # one that works

    @property
    def answered(self) -> int:
        return self.compared + self.rated

    @property
    def asked(self) -> int:
        return self.pairs + self.ratings

    @property
    def is_finished(self) -> bool:
        return self.answered == self.asked


def progress_of(questions: Questionnaire, members: list[models.Panellist] | None = None) -> list[Progress]:
    """Of these members, or of all, in a fixed number of queries."""
    panel = questions.panel
    members = list(panel.members.all()) if members is None else members
    asked = {pair.keys for pair in questions.pairs}
    pairs = models.PanelComparison.objects.filter(member__in=members).values_list("member", "first", "second")
    compared = Counter(member for member, first, second in pairs if (first, second) in asked)
    ratings = models.PanelRating.objects.filter(member__in=members)
    rated = dict(ratings.values_list("member").annotate(Count("pk")))
    links = {} if panel.closed else open_links(panel.study)
    return [
        Progress(
            member,
            compared=compared[member.pk] if member.compares else 0,
            pairs=len(asked) if member.compares else 0,
            rated=rated.get(member.pk, 0) if member.rates else 0,
            ratings=questions.rating_count if member.rates else 0,
            link=links.get(member.pk),
        )
        for member in members
    ]
