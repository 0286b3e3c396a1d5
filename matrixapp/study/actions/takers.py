"""Which objects may take an action."""

from collections import defaultdict
from functools import cached_property

from matrixapp.study.matrix.criteria import scorings
from matrixapp.study.schema import Action, Object, Study


class Takers:
    """Objects are given by their numbers, ascending. They need not have been put at their scores yet."""

    def __init__(self, study: Study) -> None:
        self._objects = study.objects
        self._weights = {key: scoring.weights for key, scoring in scorings(study).items()}
        self._number = {item.name: k for k, item in enumerate(study.objects)}

    def has_position(self, item: Object) -> bool:
        """Two numbers, given or from ratings, and no label."""

        def is_number(key: str) -> bool:
            weights = self._weights[key]
            is_rated = bool(weights) and weights.keys() <= (item.ratings or {}).keys()
            return is_rated or not isinstance(getattr(item, key), str | None)

        return bool(self._weights) and is_number("x") and is_number("y")

    @cached_property
    def positioned(self) -> list[int]:
        return [k for k, item in enumerate(self._objects) if self.has_position(item)]

    @cached_property
    def _of_group(self) -> dict[str | None, list[int]]:
        members = defaultdict(list)
        for number in self.positioned:
            members[self._objects[number].group].append(number)
        return members

    def of(self, action: Action) -> list[int]:
        groups = action.groups
        if action.objects is not None:
            named = (self._objects[self._number[name]] for name in set(action.objects))
            open_to = (item for item in named if groups is None or item.group in groups)
            return sorted(self._number[item.name] for item in open_to if self.has_position(item))
        if groups is not None:
            return sorted(number for group in set(groups) for number in self._of_group[group])
        return self.positioned

    def without_position(self, action: Action) -> list[str]:
        """Those that the action names, but that it cannot change."""
        named = dict.fromkeys(action.objects or ())
        return [name for name in named if not self.has_position(self._objects[self._number[name]])]

    def without_figures(self, action: Action) -> list[str]:
        """Those that may take it, but lack a figure that its cost needs."""
        needed = action.cost_per_figure.keys()
        items = (self._objects[number] for number in (self.of(action) if needed else ()))
        return [item.name for item in items if not needed <= (item.figures or {}).keys()]
