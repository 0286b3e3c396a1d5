"""What each member's own judgements make of the panel's plan, in the study's names."""

from typing import TYPE_CHECKING, Any, Literal

from msgspec import Struct

from matrixapp.study.numbers.exact import EXACT, tidy
from matrixapp.study.schema import Step

if TYPE_CHECKING:
    from matrixapp.study.numbers.exact import Number
else:
    Number = Any  # as in schema.py

Subject = tuple[str | None, str | None]
"""An object's name and None, or None and the name of a shared action."""

Evidence = Literal["plan", "place"]
"""What changes if a member takes the panel's numbers: their best plan, solved again; or an object's area."""


def subject_of(step: Step) -> Subject:
    return (None, step.action or None) if step.object is None else (step.object, None)


def by_subject(steps: list[Step]) -> dict[Subject, list[Step]]:
    found: dict[Subject, list[Step]] = {}
    for step in steps:
        found.setdefault(subject_of(step), []).append(step)
    return found


class Course(Struct):
    """All that one plan does with one object, or with one shared action. The pages call it a step."""

    subject: Subject
    steps: list[Step]
    origin: str | None = None  # where the object is today, by the judgements behind that plan
    to: str | None = None  # and where it ends
    cost: Number = 0  # of its steps


class Judgement(Struct, frozen=True):
    """An object's rating on a criterion. With no object, it is all the weights of an axis."""

    axis: str  # "x" or "y"
    criterion: str  # of weights, the one whose difference does most to explain the dissent
    object: str | None
    agreed: Number  # the panel's rating, or its weight for the criterion
    own: Number  # the member's
    against: str | None = None  # of weights, the criterion that makes most room for that difference

    @property
    def key(self) -> tuple[str, str | None, str | None]:
        """The same for every member."""
        return self.axis, self.object, self.criterion if self.object else None


class Cause(Struct):
    """Usually one judgement. Of several, the member would have to take the panel's number for all."""

    judgements: list[Judgement]
    evidence: Evidence


class Dissent(Struct):
    """What a member's best plan does in place of what the panel's does."""

    course: Course
    cause: Cause | None = None
    is_knock_on: bool = False  # they put its object in the same areas as the panel, so the cause is elsewhere

    @property
    def is_solved(self) -> bool:
        return self.cause is not None and self.cause.evidence == "plan"


class Breach(Struct):
    """A limit's sum that lies beyond its bound. Of several, it is the furthest."""

    limit: str
    used: Number
    bound: Number
    subject: str | None = None  # the object, group or area of that sum
    when: str = ""  # such as "in 2027"

    @property
    def excess(self) -> Number:
        return EXACT.subtract(self.used, self.bound).copy_abs()


class Trial(Struct):
    """The panel's plan by one member's judgements. Without a value, it is not possible at all."""

    value: Number | None
    cost: Number | None
    impossible: list[str]  # objects whose move is left out: it is not open from where they then are
    broken: list[str]  # limits and rules
    breaches: list[Breach] = []  # one for each of those limits


class Verdict(Struct):
    """One member's best plan, as it differs from the panel's. With no value, they have no plan."""

    member: str
    weights: dict[str, Number]
    proven: bool  # that nothing scores more, or that there is no plan
    settled: bool  # proven: no plan of that score is cheaper, and none of that cost is nearer to the panel's
    value: Number | None = None
    cost: Number | None = None
    dissents: list[Dissent] = []
    trial: Trial | None = None  # None if the panel has no plan

    @property
    def has_plan(self) -> bool:
        return self.value is not None

    @property
    def rules_out(self) -> bool:
        """As they see it, the panel's plan breaks a limit or rule, or is not possible at all."""
        return self.trial is not None and (self.trial.value is None or bool(self.trial.broken))

    @property
    def loss(self) -> Number | None:
        """Of the panel's plan against their own. It may be below 0 where that plan breaks a limit or rule."""
        if self.value is None or self.trial is None or self.trial.value is None:
            return None
        return tidy(EXACT.subtract(self.value, self.trial.value))
