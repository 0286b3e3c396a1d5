"""A study after an import, with what the import changed in it."""

from dataclasses import dataclass, field

from matrixapp.study.schema import Limit, Move, Object, Rule, Study


@dataclass
class Merged:
    study: Study
    objects: list[Object] = field(default_factory=list)  # added or changed
    moves: list[Move] = field(default_factory=list)  # added or changed
    gone: list[Move] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)  # added
    limits: list[Limit] = field(default_factory=list)  # added, to stand for what no rule can say
    dropped: dict[str, str] = field(default_factory=dict)  # shares that are left out, and why
