"""Between a study's names and its primary keys. Outside is None both ways."""

from functools import cached_property

from matrixapp.models import Criterion, Study
from matrixapp.study.numbers.exact import Number


class Names:
    """Each map costs one query, when it is first used."""

    def __init__(self, study: Study) -> None:
        self.study = study

    @cached_property
    def objects(self) -> dict[int, str]:
        return dict(self.study.object_set.values_list("pk", "name"))

    @cached_property
    def object_keys(self) -> dict[str, int]:
        return {name: key for key, name in self.objects.items()}

    @cached_property
    def areas(self) -> dict[int | None, str | None]:
        return {**dict(self.study.areas.values_list("pk", "name")), None: None}

    @cached_property
    def area_keys(self) -> dict[str | None, int | None]:
        return {name: key for key, name in self.areas.items()}

    @cached_property
    def resources(self) -> dict[int, str]:
        return dict(self.study.resources.values_list("pk", "name"))

    @cached_property
    def resource_keys(self) -> dict[str, int]:
        return {name: key for key, name in self.resources.items()}

    @cached_property
    def criterion_keys(self) -> dict[str, int]:
        return dict(Criterion.objects.filter(axis__study=self.study).values_list("name", "pk"))

    @cached_property
    def indicator_keys(self) -> dict[str, int]:
        return dict(self.study.indicators.values_list("name", "pk"))

    @cached_property
    def action_keys(self) -> dict[str, int]:
        return dict(self.study.actions.values_list("name", "pk"))

    @cached_property
    def period_weights(self) -> list[tuple[int, str, Number]]:
        """Each period's primary key, name and weight, in order."""
        return list(self.study.periods.values_list("pk", "name", "weight"))

    @cached_property
    def periods(self) -> dict[int, str]:
        return {key: name for key, name, _ in self.period_weights}

    @cached_property
    def period_keys(self) -> dict[str, int]:
        return {name: key for key, name in self.periods.items()}

    @cached_property
    def groups(self) -> list[str]:
        named = self.study.object_set.exclude(group="").order_by("group")
        return list(named.values_list("group", flat=True).distinct())
