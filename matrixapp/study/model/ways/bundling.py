"""Every object's bundles of actions: all that a best plan could need, or just those of one plan."""

from functools import cached_property

import numpy as np

from matrixapp.study.actions.effects import Effects
from matrixapp.study.errors import quoted
from matrixapp.study.format.sizes import MOST_BUNDLES, TooLargeError
from matrixapp.study.matrix.softness import is_soft
from matrixapp.study.model.numbering import index
from matrixapp.study.model.ways.burdens import Burdens, burdens_of
from matrixapp.study.model.ways.growing import Batch, Bundles, TooManyError
from matrixapp.study.model.ways.lattice import Lattice, by_rating
from matrixapp.study.model.ways.offers import Offers
from matrixapp.study.model.ways.zones import Zones
from matrixapp.study.schema import Step
from matrixapp.study.wording.listing import names_of
from solver.arrays import Index, Ints, starts_of, sums

SAMPLE = 40  # objects, from which the size of the whole is judged
STATES = 150_000  # in one step of a batch; more would leave the processor's cache


class Bundler:
    """A sample comes first, so that a study with too many bundles is refused before the work on the rest."""

    def __init__(self, offers: Offers, zones: Zones, ranks: Ints) -> None:
        self._offers, self._zones, self._ranks = offers, zones, ranks
        self._study = offers.study
        self._acting = np.flatnonzero(offers.is_acting)
        self._work = self._done = 0
        self._peak = 1.0  # states of an object in one step, lately

    @cached_property
    def _burdens(self) -> Burdens:
        return burdens_of(self._offers)

    def _merits(self, zones: Index) -> tuple[list[Ints], list[Ints]]:
        """Bundles are compared within an area. There, a higher worth is better, unless a limit caps it."""
        areas = self._zones.areas(zones)
        if not is_soft(self._study.matrix):
            return [areas], []
        worth = self._zones.blended(zones, self._ranks)
        is_capped = any(each.measure == "value" and each.max is not None for each in self._study.limits)
        return ([areas, worth], []) if is_capped else ([areas], [-worth])

    def _refusal(self, cause: str) -> TooLargeError:
        advice = "Allow actions fewer times, in larger steps, or keep some to fewer of them."
        if minimums := self._burdens.minimums:
            names = names_of([quoted(name) for name in minimums], "and")
            advice += f" Or delete the minimum of {names}, for which even wasteful combinations must be kept."
        return TooLargeError(f"This study is too large to solve. {cause} {advice}")

    def _grown(self, lattice: Lattice, objects: Index, rows: Index) -> list[Bundles]:
        batch = Batch(lattice, self._offers, self._burdens, objects, rows)
        try:
            bundles = batch.bundles(self._zones.number, self._merits)
        except TooManyError:
            if len(objects) == 1:
                name, count = self._study.objects[objects[0]].name, np.diff(self._offers.starts)[objects[0]]
                cause = f"The {count:,} actions open to {quoted(name)} make too many combinations to compare."
                raise self._refusal(cause) from None
            halves = zip(np.array_split(objects, 2), np.array_split(rows, 2), strict=True)
            return [bundles for half in halves for bundles in self._grown(lattice, *half)]
        self._work, self._done = self._work + batch.work, self._done + len(objects)
        self._peak = max(batch.peak / len(objects), 1)
        return [bundles]

    def _of(self, objects: Index) -> list[Bundles]:
        parts = []
        for rated_on, numbers in by_rating(self._study, objects.tolist()).items():
            lattice = Lattice(
                self._study, [self._study.objects[k] for k in numbers], rated_on, self._zones.cuts
            )
            first = 0
            while first < len(numbers):
                rows = np.arange(first, min(first + max(int(STATES / self._peak), 1), len(numbers)))
                parts += self._grown(lattice, index(numbers[first : first + len(rows)]), rows)
                first += len(rows)
        return parts

    @cached_property
    def _sample(self) -> tuple[Index, list[Bundles]]:
        """The object with the most combinations goes first, and alone."""
        acting, offers = self._acting, self._offers
        if not len(acting):
            return acting, []
        combinations = sums(np.ceil(1000 * np.log2(offers.times + 1)).astype(np.int64), offers.starts)
        hardest = acting[[combinations[acting].argmax()]]
        others = np.setdiff1d(acting[:: -(-len(acting) // SAMPLE)], hardest)
        parts = [*self._of(hardest), *self._of(others)]
        if (work := self._work * len(acting) // self._done) > MOST_BUNDLES:
            raise self._refusal(
                f"The actions of its {len(acting):,} {self._study.noun.many} make about {work:,} "
                f"combinations to compare, and the most is {MOST_BUNDLES:,}."
            )
        return np.append(hardest, others), parts

    @property
    def likely_count(self) -> int:
        """Of all objects' bundles, judged from the sample."""
        sampled, parts = self._sample
        return sum(len(part.owner) for part in parts) * len(self._acting) // max(len(sampled), 1)

    def all(self) -> Bundles:
        sampled, parts = self._sample
        return Bundles.joined([*parts, *self._of(np.setdiff1d(self._acting, sampled))])


def bundles_taken(offers: Offers, steps: list[Step]) -> dict[int, list[tuple[int, int]]]:
    """For each chooser that has an offer, the offers that the steps give it, each with its times."""
    study = offers.study
    given = {(step.object, step.action): step.times for step in steps if step.times}
    names = [item.name for item in study.objects]
    taken: dict[int, list[tuple[int, int]]] = {k: [] for k in np.flatnonzero(np.diff(offers.starts)).tolist()}
    for offer, (owner, number) in enumerate(zip(offers.owner.tolist(), offers.action.tolist(), strict=True)):
        action = study.actions[number]
        if times := given.get((None if action.shared else names[owner], action.name)):
            taken[owner].append((offer, times))
    return taken


def bundles_of_plan(offers: Offers, zones: Zones, steps: list[Step]) -> Bundles:
    """One for each object that has an offer. Where it leads is worked out anew, in plain arithmetic."""
    study, effects = offers.study, Effects(offers.study)
    taken = {owner: own for owner, own in bundles_taken(offers, steps).items() if owner < offers.objects}
    ends = (
        effects.after(study.objects[owner], [(study.actions[offers.action[k]], times) for k, times in own])
        for owner, own in taken.items()
    )
    return Bundles(
        index(list(taken)),
        index(list(map(zones.of, ends))),
        starts_of([len(own) for own in taken.values()]),
        index([offer for own in taken.values() for offer, _ in own]),
        index([times for own in taken.values() for _, times in own]),
    )
