"""The size of a model with periods, known before any of it is built."""

import math
from collections.abc import Mapping

from matrixapp.study.errors import quoted
from matrixapp.study.format import sizes
from matrixapp.study.matrix.softness import is_soft
from matrixapp.study.model.routes.courses import Reach
from matrixapp.study.model.routes.tracks import Steering
from matrixapp.study.model.ways.offers import Offers
from matrixapp.study.schema import Study
from solver.arrays import Index


def _cut_ratings(reach: Reach) -> int:
    """At most so many options say by how much a rating passes an end of its scale."""
    lattice, count = reach.lattice, 0
    for channel, adds in enumerate(reach.adds.T.tolist()):
        if step := math.gcd(*adds):
            least, most = int(reach.least[:, channel].min()), int(reach.most[:, channel].max())
            beyond = max(int(lattice.low[channel]) - least, 0) + max(most - int(lattice.high[channel]), 0)
            count += min(beyond, most - least) // step
    return count


def _points_of(reach: Reach, periods: int) -> int:
    """At most so many zones of the matrix value it in one period."""
    combinations = math.prod(times + 1 for times in reach.times)
    return math.prod(min(len(list(reach.zones(axis, periods))), combinations) for axis in (0, 1))


class Sizing:
    """It counts every move that an object might have, so the model is often smaller."""

    def __init__(self, study: Study, offers: Offers, most_goals: Index) -> None:
        self._study, self._periods = study, len(study.periods)
        self._on_a_track = 1 + most_goals * self._periods  # routes of each object
        self._routes = int(self._on_a_track.sum())
        self._steered = 0  # routes more, of objects with actions
        digits = sum(times.bit_length() for times in offers.times.tolist())
        self._details = 2 * self._periods * (digits + len(study.bonuses))
        self._actors = int(offers.is_acting.sum())
        self._worst = ""

    def add_tracks(self, steering: Mapping[int, Steering], reaches: Mapping[int, Reach]) -> None:
        counts = {k: each.count * int(self._on_a_track[k]) for k, each in steering.items()}
        self._steered = sum(counts.values())
        if counts:
            self._worst = self._study.objects[max(counts, key=counts.__getitem__)].name
        for reach in reaches.values():
            points = _points_of(reach, self._periods) if is_soft(self._study.matrix) else 0
            self._details += self._periods * (_cut_ratings(reach) + points)

    @property
    def options(self) -> int:
        return self._routes + self._steered + self._details

    @property
    def part(self) -> sizes.Part:
        study, periods = self._study, self._periods
        whose = f"Its {len(study.objects):,} {study.noun.many} have up to"
        sharpen = " Sharp thresholds would help too." if is_soft(study.matrix) else ""
        parts = [
            sizes.Part(
                self._routes * periods * sizes.STAGE,
                f"{whose} {self._routes:,} ways through its {periods} periods. Use fewer periods, "
                "remove some default costs, or split the study.",
            ),
            sizes.Part(
                self._steered * periods * sizes.STEERED_STAGE,
                f"{whose} {self._steered:,} ways across the matrix by actions in {periods} periods, most of "
                f"all {quoted(self._worst)}. Use fewer periods, or keep actions to some of them.",
            ),
            sizes.Part(
                self._details * sizes.DETAIL + self._actors * periods * sizes.ACTOR,
                f"Its actions and bonuses make {self._details:,} choices in {periods} periods. Use fewer "
                f"periods, allow actions fewer times, or keep them to fewer {study.noun.many}.{sharpen}",
            ),
        ]
        return sizes.Part(sum(part.points for part in parts), max(parts).cause)

    @property
    def fits(self) -> bool:
        return self.part.points <= sizes.allowed_points(len(self._study.moves))
