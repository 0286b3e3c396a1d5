"""A study owns the facts; a scenario of it owns the choices; a run freezes both with a result."""

from matrixapp.models.actions import (
    Action,
    ActionEffect,
    ActionRate,
    ActionTaker,
    ActionUse,
    Bonus,
    BonusArea,
)
from matrixapp.models.changes import Change
from matrixapp.models.choices import (
    AreaRank,
    Limit,
    LimitBound,
    LimitFilter,
    Placement,
    Rule,
    RuleArea,
    Scenario,
)
from matrixapp.models.comments import Comment
from matrixapp.models.efficiency import Figure, Indicator
from matrixapp.models.facts import Area, Axis, Band, Cell, Object, Study
from matrixapp.models.moves import DefaultCost, Move, Resource, Use, Word
from matrixapp.models.panel import Panel, PanelComparison, PanelLink, Panellist, PanelNote, PanelRating
from matrixapp.models.people import Entry, Member, Token
from matrixapp.models.periods import (
    AcceptedStep,
    ActionStart,
    Drift,
    MoveStart,
    Period,
    Phase,
    PhaseUse,
    RatingDrift,
)
from matrixapp.models.remarks import Remark
from matrixapp.models.reviews import Review
from matrixapp.models.runs import Inquiry, Job, Run
from matrixapp.models.scoring import Criterion, Rating
from matrixapp.models.setup import SetupLink
from matrixapp.models.slide_templates import SlideTemplate

__all__ = [
    "AcceptedStep",
    "Action",
    "ActionEffect",
    "ActionRate",
    "ActionStart",
    "ActionTaker",
    "ActionUse",
    "Area",
    "AreaRank",
    "Axis",
    "Band",
    "Bonus",
    "BonusArea",
    "Cell",
    "Change",
    "Comment",
    "Criterion",
    "DefaultCost",
    "Drift",
    "Entry",
    "Figure",
    "Indicator",
    "Inquiry",
    "Job",
    "Limit",
    "LimitBound",
    "LimitFilter",
    "Member",
    "Move",
    "MoveStart",
    "Object",
    "Panel",
    "PanelComparison",
    "PanelLink",
    "PanelNote",
    "PanelRating",
    "Panellist",
    "Period",
    "Phase",
    "PhaseUse",
    "Placement",
    "Rating",
    "RatingDrift",
    "Remark",
    "Resource",
    "Review",
    "Rule",
    "RuleArea",
    "Run",
    "Scenario",
    "SetupLink",
    "SlideTemplate",
    "Study",
    "Token",
    "Use",
    "Word",
]
