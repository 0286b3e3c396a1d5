"""A study owns the facts; a scenario of it owns the choices; a run freezes both with a result."""

from matrixapp.models.choices import AreaRank, Limit, LimitFilter, Rule, RuleArea, Scenario
from matrixapp.models.facts import Area, Axis, Band, Cell, Move, Object, Resource, Study, Use
from matrixapp.models.runs import Run
from matrixapp.models.setup import SetupLink

__all__ = [
    "Area",
    "AreaRank",
    "Axis",
    "Band",
    "Cell",
    "Limit",
    "LimitFilter",
    "Move",
    "Object",
    "Resource",
    "Rule",
    "RuleArea",
    "Run",
    "Scenario",
    "SetupLink",
    "Study",
    "Use",
]
