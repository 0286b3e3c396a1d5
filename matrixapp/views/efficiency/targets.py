"""One object's score in detail: what it would have to change to be efficient."""

from dataclasses import dataclass

from matrixapp.questions.efficiency import NO_SUPER, Score, Target
from matrixapp.study.efficiency import Units
from matrixapp.study.numbers.exact import Number


@dataclass(frozen=True)
class TargetRow:
    column: str
    role: str
    now: Number
    target: float | None  # None if it is the figure now
    slack: float
    change: float | None  # in per cent


@dataclass(frozen=True)
class Mix:
    peers: dict[str, float]
    rows: list[TargetRow]


@dataclass(frozen=True)
class Detail:
    name: str
    score: Score
    note: str
    target: Mix
    alone: Mix | None  # of the others alone, for an efficient object
    no_super: str = NO_SUPER

    @property
    def saving(self) -> Number:
        """The per cent of every input that it could do without."""
        return 100 * (1 - self.score.score)

    @property
    def rise(self) -> Number | float | None:
        """The per cent by which every output could rise."""
        return 100 * (1 / self.score.score - 1) if self.score.score else None

    @property
    def spare(self) -> Number | float | None:
        """The per cent of every output that it could lose, and stay efficient."""
        return 100 * (1 - 1 / self.score.super_score) if self.score.super_score else None


def _mix(units: Units, name: str, target: Target) -> Mix:
    rows = []
    figures = zip(units.columns, units.rows[name], target.targets, target.slacks, strict=True)
    for column, now, wanted, slack in figures:
        role = "input" if column in units.inputs else "output"
        change = 100 * (wanted / float(now) - 1) if now > 0 else None
        rows.append(TargetRow(column, role, now, None if wanted == float(now) else wanted, slack, change))
    return Mix(target.peers, rows)


def detail_of(units: Units, name: str, score: Score) -> Detail:
    alone = _mix(units, name, score.alone) if score.alone and score.verdict == "efficient" else None
    return Detail(name, score, units.notes.get(name, ""), _mix(units, name, score.target), alone)
