"""What makes two steps the same step, and what a step is called."""

from typing import NamedTuple

from matrixapp.study.schema import Step, Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.results import place

EVERYONE = "Shared"  # in place of the object of a shared action


class Key(NamedTuple):
    """A step, whenever it is taken and however often. Without an `action` it is a move."""

    object: str | None
    to: str | None = None
    action: str | None = None

    @classmethod
    def of(cls, step: Step) -> "Key":
        return cls(step.object, step.to or None, step.action or None)

    @property
    def is_move(self) -> bool:
        return self.action is None


def what_is_done(study: Study, key: Key) -> str:
    """Such as "Move to Stars", an action's name, or the pot that a project is chosen into."""
    if key.action is not None:
        return key.action
    if study.kind == "selection":
        return place(key.to, study.kind)
    return "Withdraw" if key.to is None else f"Move to {key.to}"


def step_name(study: Study, key: Key) -> str:
    """With its object. Where there is one pot, a project's name says it all."""
    if key.object is None:
        return isolated(what_is_done(study, key))
    if study.kind == "selection" and len(study.areas) == 1 and key.to is not None:
        return isolated(key.object)
    return f"{isolated(key.object)} ({isolated(what_is_done(study, key))})"
