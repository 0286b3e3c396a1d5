"""A step that is pinned to a period. A pin is an ordinary limit, so it is stored, named and lifted as one."""

from typing import NamedTuple

from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.schema import Limit, Study

UNDER_WAY = "Under way: "  # begins the name of a pin by which a review commits a step


class Pin(NamedTuple):
    """A move `to` an area ends in the period, or an `action` is taken then. A shared one has no object."""

    object: str | None
    period: str
    to: str | None = None
    action: str | None = None
    times: int = 1

    def is_of_same_step(self, other: "Pin") -> bool:
        return (self.object, self.to, self.action) == (other.object, other.to, other.action)

    def limit(self, name: str) -> Limit:
        if self.action is None:
            return Limit(name, "changes", {self.period: 1}, moves=[(self.object or "", self.to)])
        objects = None if self.object is None else [self.object]
        return Limit(name, "count", {self.period: self.times}, objects=objects, actions=[self.action])


def period_number(study: Study, period: str) -> int:
    names = study.period_names()
    if period not in names:
        raise StudyError(f"There is no period {quoted(period)}.{suggestion(period, names)}")
    return names.index(period)


def pin_of(limit: Limit) -> Pin | None:
    """The pin that a limit is, if it says no more than that."""
    if not isinstance(limit.min, dict) or len(limit.min) != 1:
        return None
    [(period, times)] = limit.min.items()
    if limit.moves:
        name, to = limit.moves[0]
        pin = Pin(name, period, to)
    elif limit.actions and isinstance(times, int) and times > 0:
        pin = Pin(limit.objects[0] if limit.objects else None, period, None, limit.actions[0], times)
    else:
        return None
    same = pin.limit(limit.name)
    same.enabled = limit.enabled
    return pin if same == limit else None


def pins_in(study: Study) -> dict[str, Pin]:
    """Those that are switched on, by their limit's name."""
    return {limit.name: pin for limit in study.limits if limit.enabled and (pin := pin_of(limit))}
