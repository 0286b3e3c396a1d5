"""Which of a member's judgements put an object in another area than the panel's do. It takes no solve."""

from collections.abc import Callable, Iterator, Sequence
from decimal import localcontext
from functools import cached_property
from typing import NamedTuple

from msgspec.structs import replace

from matrixapp.study.matrix.criteria import scorings, total
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.matrix.softness import band_shares, is_soft
from matrixapp.study.numbers.exact import EXACT, Number
from matrixapp.study.panel.pooling import Judgements
from matrixapp.study.panel.verdicts import Judgement
from matrixapp.study.schema import Adds, Object, Step, Study

TODAY = Adds()
Point = dict[str, Number | str | None]
"""By the key of each axis."""


class Suspect(NamedTuple):
    judgements: list[Judgement]
    is_decisive: bool  # with the panel's numbers for these, the member puts the object in the panel's areas


def reverted(own: Judgements, agreed: Judgements, study: Study, given_up: Sequence[Judgement]) -> Judgements:
    """The member's, with the panel's numbers in place of some."""
    weights, ratings = dict(own.weights), dict(own.ratings)
    for each in given_up:
        if each.object is None:
            weights |= {c.name: agreed.weights[c.name] for c in study.axes()[each.axis].criteria}
        else:
            ratings[each.object] = ratings[each.object] | {each.criterion: each.agreed}
    return Judgements(weights, ratings)


def _joined(parts: list[tuple[Adds, int]]) -> Adds:
    names = {name for adds, _ in parts for name in adds.ratings}
    with localcontext(EXACT):
        x, y = (sum(getattr(adds, key) * count for adds, count in parts) for key in "xy")
        return Adds(x, y, {name: sum(adds.ratings.get(name, 0) * n for adds, n in parts) for name in names})


class Suspects:
    """Between the panel's `study`, and the same study as one member has `seen` it."""

    def __init__(self, study: Study, seen: Study, reached: dict[str, set[int]]) -> None:
        """`reached` has the objects that feel each shared action."""
        self._study, self._seen, self._reached = study, seen, reached
        self._axes = study.axes()
        self._agreed, self._own = scorings(study), scorings(seen)
        self._actions = {action.name: action.adds for action in study.actions}

    def moments(self, number: int, steps: list[Step]) -> list[Adds]:
        """What these steps and its drift have added to the object by the end of each period."""
        item, parts, found = self._study.objects[number], list[tuple[Adds, int]](), []
        felt = [
            each for each in steps if each.action and (each.object or number in self._reached[each.action])
        ]
        for period in self._study.period_names() or [None]:
            due = (step for step in felt if (step.period or None) == period)
            parts += [(self._actions[str(step.action)], step.times or 0) for step in due]
            parts += [(item.drift, 1)] if item.drift and period else []
            found += [_joined(parts)] if parts else []
        return found

    def _point(self, item: Object, adds: Adds, given_up: Sequence[Judgement] = (), *, own: bool) -> Point:
        if adds is TODAY and not given_up:
            return {"x": item.x, "y": item.y}
        ratings = (item.ratings or {}) | {each.criterion: each.agreed for each in given_up if each.object}
        ratings |= {
            name: total([ratings[name], more]) for name, more in adds.ratings.items() if name in ratings
        }
        point: Point = {}
        for key in self._axes:
            is_agreed = not own or any(each.object is None and each.axis == key for each in given_up)
            score = (self._agreed if is_agreed else self._own)[key].of(ratings)
            at = getattr(item, key) if score is None else score
            point[key] = at if at is None or isinstance(at, str) else EXACT.add(at, getattr(adds, key))
        return point

    def _area(self, item: Object, point: Point) -> str | None:
        return area_of(self._study.matrix, replace(item, **point))

    @cached_property
    def _shifts(self) -> dict[str, dict[str, float]]:
        """By axis: how much more weight the member gives to each criterion."""
        return {
            key: {
                name: float(weight - self._agreed[key].weights[name]) for name, weight in own.weights.items()
            }
            for key, own in self._own.items()
        }

    def _weighing(self, key: str, pulls: dict[str, float]) -> Judgement:
        criterion, shifts = max(pulls, key=pulls.__getitem__), self._shifts[key]
        opposite = [name for name, shift in shifts.items() if shift * shifts[criterion] < 0]
        against = max(opposite, key=lambda name: (pulls[name], abs(shifts[name])), default=None)
        agreed, own = (each[key].weights[criterion] for each in (self._agreed, self._own))
        return Judgement(key, criterion, None, agreed, own, against)

    def weighings(self) -> list[Judgement]:
        """For each axis that the member weighs in another way."""
        sizes = {key: {name: abs(shift) for name, shift in own.items()} for key, own in self._shifts.items()}
        return [self._weighing(key, own) for key, own in sizes.items() if any(own.values())]

    def _pulls(self, number: int, key: str, way: int) -> Iterator[tuple[float, Judgement]]:
        """About how far each differing judgement takes the object that `way` along the axis."""
        item, weights = self._study.objects[number], self._own[key].weights
        agreed, own = item.ratings or {}, self._seen.objects[number].ratings or {}
        if not weights or not weights.keys() <= own.keys():
            return
        for name, weight in weights.items():
            if own[name] != agreed[name]:
                pull = way * float(weight) * float(own[name] - agreed[name])
                yield pull, Judgement(key, name, item.name, agreed[name], own[name])
        if any((shifts := self._shifts[key]).values()):
            level = sum(float(own[name]) for name in weights) / len(weights)
            pulls = {
                name: way * shift * (float(own[name]) - level) for name, shift in shifts.items() if shift
            }
            yield (
                way * sum(shift * float(own[name]) for name, shift in shifts.items()),
                self._weighing(key, pulls),
            )

    def _ways(self, agreed: list[Point], own: list[Point]) -> dict[str, int]:
        """For each axis on which the member ever has the object in another band: 1 if higher, else -1."""
        ways: dict[str, int] = {}
        for theirs, mine in zip(agreed, own, strict=True):
            for key, axis in self._axes.items():
                first, second = theirs[key], mine[key]
                if first is None or second is None or first == second:
                    continue
                if band_shares(axis, first) != band_shares(axis, second):
                    ways.setdefault(key, 1 if second > first else -1)  # type: ignore[operator]
        return ways

    def of(self, number: int, moments: list[Adds]) -> list[Suspect]:
        """For the object's areas today and at those moments. The likeliest come first."""
        item, seen, moments = self._study.objects[number], self._seen.objects[number], [TODAY, *moments]
        agreed = [self._point(item, adds, own=False) for adds in moments]
        own = [self._point(seen, adds, own=True) for adds in moments]
        if not (ways := self._ways(agreed, own)):
            return []
        pulls = [pull for key, way in ways.items() for pull in self._pulls(number, key, way)]
        ranked = [judgement for _, judgement in sorted(pulls, key=lambda pull: -pull[0])]
        areas = [self._area(item, point) for point in agreed]

        def settle(given_up: list[Judgement]) -> bool:
            points = (self._point(seen, adds, given_up, own=True) for adds in moments)
            return all(self._area(seen, point) == area for point, area in zip(points, areas, strict=True))

        if areas != [self._area(seen, point) for point in own] and (fewest := _fewest(ranked, settle)):
            return [Suspect(fewest, is_decisive=True)]
        # In the same areas, it may still be worth more or less, or reach another cell by a move.
        if is_soft(self._study.matrix) or self._study.periods:
            return [Suspect(each, is_decisive=False) for each in (ranked[:1], ranked)[: len(ranked)]]
        return []


def _fewest(ranked: list[Judgement], settle: Callable[[list[Judgement]], bool]) -> list[Judgement]:
    """One that settles it if the strongest of an axis does, or else some with none to spare."""
    for single in {each.axis: each for each in reversed(ranked)}.values():
        if settle([single]):
            return [single]
    enough = next((ranked[:count] for count in range(2, len(ranked) + 1) if settle(ranked[:count])), [])
    for each in enough[-2::-1]:
        rest = [other for other in enough if other is not each]
        enough = rest if settle(rest) else enough
    return enough
