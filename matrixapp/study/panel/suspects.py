"""Which of a member's judgements put an object in another area than the panel's do. It takes no solve."""

from collections.abc import Callable, Iterator, Sequence
from decimal import localcontext
from functools import cached_property
from typing import Any, NamedTuple

from msgspec.structs import replace

from matrixapp.study.matrix.criteria import Scoring, scorings
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.matrix.softness import band_shares, is_soft
from matrixapp.study.numbers.exact import EXACT, Number
from matrixapp.study.panel.pooling import Judgements
from matrixapp.study.panel.verdicts import Judgement
from matrixapp.study.schema import Adds, Object, Step, Study

MOST_TOGETHER = 3  # judgements: more are named as a cause only once a solve has shown them to be one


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


class _Sight:
    """Where the panel and a member put one object, today or after some additions. Pairs are in that order."""

    def __init__(
        self, study: Study, items: Sequence[Object], weighed: Sequence[dict[str, Scoring]], adds: Adds | None
    ) -> None:
        self._matrix, self._items, self._weighed, self._adds = study.matrix, items, weighed, adds or Adds()
        self._ratings = [self._added(item.ratings or {}) for item in items]
        self._point, agreed = {}, {}
        self.ways: dict[str, int] = {}  # on each axis where their bands differ: 1 if the member's is higher
        for key, axis in study.axes().items():
            first, second = (
                self._at(key, weighed[k][key], self._ratings[k]) if adds else getattr(items[k], key)
                for k in (0, 1)
            )
            agreed[key], self._point[key] = first, second
            if first != second and band_shares(axis, first) != band_shares(axis, second):
                self.ways[key] = 1 if second > first else -1
        self._area = area_of(self._matrix, replace(items[0], **agreed))
        self._known: dict[tuple[Judgement, ...], Number | str | None] = {}

    def _added(self, ratings: dict[str, Number]) -> dict[str, Number]:
        adds = self._adds.ratings
        return ratings | {name: EXACT.add(ratings[name], adds[name]) for name in adds if name in ratings}

    def _at(self, key: str, scoring: Scoring, ratings: dict[str, Number]) -> Any:
        score = scoring.of(ratings)
        at = getattr(self._items[0], key) if score is None else score
        return at if at is None or isinstance(at, str) else EXACT.add(at, getattr(self._adds, key))

    def agrees(self, given_up: list[Judgement]) -> bool:
        """Whether the member has it in the panel's area, once they take the panel's numbers for these."""
        point, (agreed, own) = dict(self._point), self._ratings
        for key in {each.axis for each in given_up}:
            if (some := tuple(each for each in given_up if each.axis == key)) not in self._known:
                ratings = own | {each.criterion: agreed[each.criterion] for each in some if each.object}
                weighed = self._weighed[all(each.object for each in some)]
                self._known[some] = self._at(key, weighed[key], ratings)
            point[key] = self._known[some]
        return area_of(self._matrix, replace(self._items[1], **point)) == self._area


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
        for period in self._study.period_names() or [""]:
            due = (step for step in felt if (step.period or "") == period)
            parts += [(self._actions[str(step.action)], step.times or 0) for step in due]
            parts += [(item.drift, 1)] if item.drift and period else []
            found += [_joined(parts)] if parts else []
        return found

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

    def of(self, number: int, moments: list[Adds]) -> list[Suspect]:
        """For the object's areas today and at those moments. The likeliest come first."""
        items, weighed = (self._study.objects[number], self._seen.objects[number]), (self._agreed, self._own)
        sights = [_Sight(self._study, items, weighed, adds) for adds in (None, *moments)]
        ways = {key: way for sight in reversed(sights) for key, way in sight.ways.items()}
        if not ways:
            return []
        pulls = [pull for key, way in ways.items() for pull in self._pulls(number, key, way)]
        ranked = [judgement for _, judgement in sorted(pulls, key=lambda pull: -pull[0])]
        sights.sort(key=lambda sight: sight.agrees([]))  # those that may stay apart are asked first
        if not sights[0].agrees([]):
            fewest = _fewest(ranked, lambda given_up: all(sight.agrees(given_up) for sight in sights))
            return [Suspect(fewest or ranked, is_decisive=bool(fewest))]
        # In the same areas, it may still be worth more or less, or reach another cell by a move.
        if is_soft(self._study.matrix) or self._study.periods:
            return [Suspect(each, is_decisive=False) for each in (ranked[:1], ranked)[: len(ranked)]]
        return []


def _fewest(ranked: list[Judgement], settle: Callable[[list[Judgement]], bool]) -> list[Judgement]:
    """One that settles it if the strongest of an axis does, or else a few with none to spare, or none."""
    for single in {each.axis: each for each in reversed(ranked)}.values():
        if settle([single]):
            return [single]
    counts = range(2, min(len(ranked), MOST_TOGETHER) + 1)
    enough = next((ranked[:count] for count in counts if settle(ranked[:count])), [])
    for each in enough[-2::-1]:
        rest = [other for other in enough if other is not each]
        enough = rest if settle(rest) else enough
    return enough
