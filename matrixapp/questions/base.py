"""What every question and every finding has in common."""

import hashlib
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import msgspec
import numpy as np
from msgspec import Struct

from matrixapp.study.answer import roadmap_fields
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import unscaled
from matrixapp.study.plan.moves import steps_of
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Step
from matrixapp.study.wording.results import GROUNDS
from solver.clock import Clock
from solver.problem import Choice
from solver.result import Proof, Result

if TYPE_CHECKING:
    from matrixapp.study.numbers.exact import Number
else:
    Number = Any  # as in study/schema.py

_AREA = np.dtype("<u4")


class Plan(Struct, frozen=True, omit_defaults=True):
    """A checked plan, small enough to be stored by the hundred."""

    value: Number
    cost: Number
    proven: bool  # nothing scores more under the same conditions
    ends: bytes  # each object's area number, compressed
    deeds: bytes = b""  # its steps, compressed, if the study has any
    is_timed: bool = False  # the study has periods, so plans with the same ends may differ

    @property
    def key(self) -> str:
        """Tells it from the other plans of its study."""
        return hashlib.sha256(self.ends + self.deeds if self.is_timed else self.ends).hexdigest()[:16]

    @property
    def areas(self) -> np.ndarray:
        return np.frombuffer(zlib.decompress(self.ends), _AREA)

    def named(self, options: Options) -> dict[str, str | None]:
        areas = self.areas.tolist()
        return dict(zip(options.object_number, (options.area_names[k] for k in areas), strict=True))

    @property
    def steps(self) -> list[Step]:
        return msgspec.json.decode(zlib.decompress(self.deeds), type=list[Step]) if self.deeds else []

    def played(self, options: Options) -> PlayedPlan:
        return PlayedPlan(options, self.named(options), self.steps)

    def fields(self, options: Options) -> dict[str, object]:
        """`plan`, and those keys of a result that tell of steps and periods, if the study has them."""
        if not options.study.has_steps:
            return {"plan": self.named(options)}
        played = self.played(options)
        return {
            "plan": played.places,
            "steps": played.steps,
            "positions": played.positions,
            **roadmap_fields(played),
        }


class Finding(Struct, kw_only=True, tag=True):
    """What is known so far. Every state of a finding is true; only the last may be `exact`."""

    exact: bool = False
    basis: Proof | None = None  # the weakest proof among the solves behind it

    @property
    def proof_words(self) -> str:
        return GROUNDS[self.basis] if self.exact and self.basis else ""

    @property
    def progress(self) -> str:
        return "Searching"


@dataclass
class Setting:
    """The study that a question is about, and the result of solving it, as far as that is known."""

    compiled: Compiled
    usual: Result | None = None
    _plans: dict[Result, Plan] = field(default_factory=dict)

    @property
    def start(self) -> Choice | None:
        return self.usual.choice if self.usual else None

    def plan(self, result: Result) -> Plan:
        if result not in self._plans:
            compiled, options, choice = self.compiled, self.compiled.options, result.choice
            assert choice is not None
            steps = steps_of(options, choice) if compiled.study.has_steps else None
            self._plans[result] = Plan(
                unscaled(result.value or 0, compiled.value_places),
                unscaled(result.cost or 0, compiled.cost_places),
                result.proven,
                zlib.compress(options.ends(choice).astype(_AREA).tobytes(), 1),
                b"" if steps is None else zlib.compress(msgspec.json.encode(steps), 1),
                bool(compiled.study.periods),
            )
        return self._plans[result]


class Question(Struct, frozen=True, tag=True, forbid_unknown_fields=True):
    def check(self, options: Options) -> None:
        """Raise a StudyError if the question cannot be asked of this study."""

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Finding]:
        """Ever better findings."""
        raise NotImplementedError
