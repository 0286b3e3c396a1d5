"""The moves of the remaining periods, priced from where each object now is."""

from collections.abc import Iterator

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.study.matrix.softness import is_soft
from matrixapp.study.review.naming import Key
from matrixapp.study.review.outcome import Outcome, Progress
from matrixapp.study.schema import Move, Object, Phase


class MovesLeft:
    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.setting, self.study = outcome, outcome.setting, outcome.study
        self.prices, self.periods = self.setting.prices, self.study.period_names()[1:]
        self._missed, self._surprises = set(outcome.missed), set(outcome.surprises)

    def all(self) -> list[Move]:
        left = {pair: self._left(move) for pair, move in self.prices.own.items()}
        for item, _, move, is_nominal in self.outcome.endings.values():
            if move and move.status == "under way":
                left[item.name, move.key.to] = self._committed(item, move)
            elif is_nominal and item.x is not None and is_soft(self.study.matrix):
                left |= {(item.name, each.to): each for each in self._plain_ranks(item)}
        return [move for move in left.values() if move is not None]

    def _left(self, move: Move) -> Move | None:
        old, ending = self.setting.today[move.object], self.outcome.endings[move.object]
        if ending.area == old:
            return self._in_time(move)
        has_arrived = ending.move and ending.move.status == "done"
        if move.object in self._surprises and not has_arrived and move.to not in (old, ending.area):
            return self._in_time(self._at_its_old_price(move, old, ending.area))
        return self._at_default_price(move, ending.area)

    def _in_time(self, move: Move) -> Move:
        """A move is ruled out if it is too long, or if its last start has passed and it was not missed."""
        past, is_stay = self.setting.period, move.to == self.outcome.places[move.object]
        is_too_late = move.latest == past and Key(move.object, move.to) not in self._missed
        if is_too_late or len(move.later or ()) >= len(self.periods):
            if is_stay:
                return replace(move, later=None, earliest=None, latest=None)
            return Move(move.object, move.to, value=move.value, allowed=False)
        if past not in (move.earliest, move.latest):
            return move
        return replace(move, earliest=None, latest=None if move.latest == past else move.latest)

    def _at_its_old_price(self, move: Move, old: str | None, new: str | None) -> Move:
        kept = replace(move)
        self.prices.blank.set_cell(kept, new, *self.prices.blank.typed(move, old))
        return kept

    def _at_default_price(self, move: Move, here: str | None) -> Move | None:
        """An object's own prices were for its old area. Its values hold everywhere, and so does a ban."""
        if move.value is None and (move.allowed or move.to == here):
            return None
        allowed = move.to == here or (move.allowed and self.prices.blank.allows(here, move.to))
        return Move(move.object, move.to, UNSET, move.value, allowed=allowed)

    def _committed(self, item: Object, step: Progress) -> Move:
        """No cost of staying is paid where a move starts, so the first phase that is left takes it on."""
        here, (first, *later) = self.outcome.places[item.name], step.rest
        stay = self.prices.stay(item)
        if here != self.setting.today[item.name]:
            stay = Phase(self.prices.blank.default(here, here, item.size, self.prices.words) or 0)
        first, own = self.prices.joined(first, stay), self.prices.own.get((item.name, step.key.to))
        start, value = self.periods[0], own.value if own else None
        return Move(
            item.name, step.key.to, first.cost, value, first.uses or None, True, later or None, start, start
        )

    def _plain_ranks(self, item: Object) -> Iterator[Move]:
        """After a move, soft thresholds do not count: the position is there only to drift."""
        assert self.study.matrix is not None
        for area in dict.fromkeys(area for row in self.study.matrix.cells for area in row):
            own = self.prices.own.get((item.name, area), Move(item.name, area))
            valued = replace(own, value=self.setting.worth(item, area))
            if move := self._at_default_price(valued, self.outcome.places[item.name]):
                yield move
