"""What a solve returns."""

from dataclasses import dataclass
from enum import StrEnum

from solver.problem import Choice


class Status(StrEnum):
    OPTIMAL = "optimal"  # the value is proven, with no gap
    FEASIBLE = "feasible"  # a plan, not proven best
    INFEASIBLE = "infeasible"  # proven to have no plan
    UNKNOWN = "unknown"  # stopped with no plan


class Proof(StrEnum):
    """What a proof rests on, from the strongest kind to the weakest."""

    EXACT = "exact"  # our own arithmetic, in which no tolerance has a part
    CONFIRMED = "confirmed"  # two floating-point searches of different programs agree
    SOLVER = "solver"  # one floating-point search, of amounts that are far apart for its tolerances


def weakest(*proofs: Proof | None) -> Proof:
    return max(filter(None, proofs), key=list(Proof).index, default=Proof.EXACT)


@dataclass(frozen=True)
class Conflict:
    """Groups of rows, by number, that are proven not to hold together."""

    groups: list[int]
    minimal: bool  # proven: without any one of them, the others can hold


@dataclass(frozen=True, eq=False)
class Result:
    """Totals are in the problem's integer units. `choice` has passed the exact check."""

    status: Status
    choice: Choice | None = None
    value: int | None = None
    cost: int | None = None
    bound: int | None = None  # no plan has a higher value
    cheapest: bool = False  # proven: no plan of this value costs less
    method: str = ""
    seconds: float = 0.0
    rounds: int | None = None  # BISSA's
    conflict: Conflict | None = None
    short_of_memory: bool = False  # it is not proven, and a step was left out for the lack of it
    proof: Proof | None = None  # the weakest that `bound`, `cheapest` or having no plan rests on
    visited: tuple[int, ...] = ()  # the flip search's: the value at its start and after each flip

    @property
    def proven(self) -> bool:
        """Whether the value is proven best, or it is proven that there is no plan."""
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)


class MethodError(ValueError):
    """The chosen method or solver cannot be used on this problem or machine."""
