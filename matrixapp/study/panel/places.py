"""Where each member of a panel would put each object."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from matrixapp.study.matrix.placement import area_of
from matrixapp.study.panel.pooling import Judgements, Pool, judged
from matrixapp.study.schema import Object


class Place(NamedTuple):
    item: Object  # with someone's ratings, and at their scores
    area: str | None


@dataclass(frozen=True)
class Places:
    """One object's."""

    agreed: Place  # by the panel's result
    own: dict[str, Place]  # by member

    @property
    def name(self) -> str:
        return self.agreed.item.name

    @property
    def has_position(self) -> bool:
        return self.agreed.item.x is not None and self.agreed.item.y is not None

    @property
    def votes(self) -> list[tuple[str | None, int]]:
        """Each area with the number of members who put the object there, the most first."""
        return Counter(place.area for place in self.own.values()).most_common()

    @property
    def is_disputed(self) -> bool:
        return len(self.votes) > 1

    @property
    def dissenters(self) -> int:
        """The members who put it in another area than the panel's result does."""
        return sum(place.area != self.agreed.area for place in self.own.values())


def places_of(pool: Pool) -> list[Places]:
    """First the objects on whose area members disagree, and of those the ones with most dissenters."""

    def placed(judgements: Judgements) -> list[Place]:
        study = judged(pool.study, judgements)
        return [Place(item, area_of(study.matrix, item)) for item in study.objects]

    own = {member.name: placed(pool.own(member)) for member in pool.heard}
    found = [
        Places(agreed, {name: places[k] for name, places in own.items()})
        for k, agreed in enumerate(placed(pool.agreed))
    ]
    return sorted(found, key=lambda each: (not each.is_disputed, -each.dissenters))
