"""Study format 1 as typed values. docs/study-format.md describes every key."""

from typing import TYPE_CHECKING, Any, Literal

from msgspec import UNSET, Struct, UnsetType, field

if TYPE_CHECKING:
    from matrixapp.study.numbers.exact import Number

    Coordinate = Number | str
    Amount = Number | list[Number] | str  # a number, [low, likely, high], or one of the study's words
    Bound = Number | dict[str, Number]  # a number, or one for each period that is named
else:
    # msgspec would read the text "12" as a Decimal. Untyped, it leaves numbers and text apart,
    # and `validate` checks them.
    Number = Coordinate = Amount = Bound = Any

FORMAT = 1
Per = Literal["object", "group", "area", "project"]
Method = Literal["geometric", "eigenvector"]  # from comparisons to weights
MEASURES = ("cost", "value", "count", "size", "changes")


class Part(Struct, forbid_unknown_fields=True, omit_defaults=True, gc=False):
    """An unknown key is an error, and a default is not written."""


class Area(Part):
    name: str
    value: Number = 0


class Criterion(Part):
    name: str
    weight: Number
    min: Number | None = None  # a rating, with all that actions add, is cut to these
    max: Number | None = None


class Axis(Part):
    name: str
    thresholds: list[Number] | None = None  # None for an axis of categories
    labels: list[str] | None = None
    scale: Literal["linear", "log"] = "linear"
    reversed: bool = False
    criteria: list[Criterion] = []
    margins: list[Number] | None = None  # how far each threshold is soft, on either side

    @property
    def bands(self) -> int:
        return len(self.labels or ()) if self.thresholds is None else len(self.thresholds) + 1


class Matrix(Part):
    x: Axis
    y: Axis
    cells: list[list[str]]  # rows from highest y to lowest, each from lowest x to highest


class Period(Part):
    name: str
    weight: Number = 1


class Adds(Part):
    """What is added to the axes and to the ratings: by an action each time, or by drift in each period."""

    x: Number = 0
    y: Number = 0
    ratings: dict[str, Number] = {}


class Object(Part):
    name: str
    x: Coordinate | None = None
    y: Coordinate | None = None
    area: str | None = None
    group: str | None = None
    size: Number = 1
    required: bool = False
    ratings: dict[str, Number] | None = None
    variant_of: str | None = None
    figures: dict[str, Number] | None = None
    short_name: str | None = None  # its label on a chart
    drift: Adds | None = None


class Phase(Part):
    """What a move costs and uses in one further period."""

    cost: Amount = 0
    uses: dict[str, Amount] = {}


class Move(Part):
    object: str
    to: str | None
    cost: Amount | UnsetType = UNSET  # the default cost if there is one, else 0
    value: Number | None = None
    uses: dict[str, Amount] | None = None
    allowed: bool = True
    later: list[Phase] | None = None
    earliest: str | None = None  # the periods in which it may start
    latest: str | None = None


class DefaultCost(Part):
    from_: str | None = field(name="from")
    to: str | None
    cost: Amount | None = None
    cost_per_size: Amount | None = None


class Word(Part):
    name: str
    amount: Amount


class Resource(Part):
    name: str
    unit: str = ""


class Limit(Part):
    name: str
    measure: str
    min: Bound | None = None
    max: Bound | None = None
    objects: list[str] | None = None
    groups: list[str] | None = None
    areas: list[str | None] | None = None
    moves: list[tuple[str, str | None]] | None = None
    per: Per | None = None
    enabled: bool = True
    actions: list[str] | None = None
    carry_over: bool = False  # bounds by period are running totals

    @property
    def is_by_period(self) -> bool:
        return isinstance(self.min, dict) or isinstance(self.max, dict)


class Condition(Part):
    object: str
    areas: list[str | None]


class Rule(Part):
    name: str
    if_: Condition = field(name="if")
    then: Condition
    enabled: bool = True
    before: bool = False  # the second must be there before the first sets out


class Action(Part):
    name: str
    adds: Adds
    cost: Amount | None = None
    cost_per_size: Amount | None = None
    cost_per_figure: dict[str, Amount] = {}
    uses: dict[str, Amount] = {}
    times: int = 1
    objects: list[str] | None = None
    groups: list[str] | None = None
    shared: bool = False  # taken once for all its objects, and paid once
    earliest: str | None = None
    latest: str | None = None

    @property
    def amounts(self) -> list[Amount]:
        """All that are given: of money, and of resources."""
        given = [self.cost, self.cost_per_size, *self.cost_per_figure.values(), *self.uses.values()]
        return [amount for amount in given if amount is not None]


class Bonus(Part):
    name: str
    if_: list[Condition] = field(name="if")
    value: Number = 0
    cost: Amount | None = None


class Step(Part):
    """One thing that a plan does: a move `to` an area, or an `action`. A shared one has no object."""

    object: str | None
    to: str | UnsetType | None = UNSET
    action: str | UnsetType = UNSET
    times: int | UnsetType = UNSET
    period: str | UnsetType | None = UNSET  # in which it starts


class Indicator(Part):
    name: str
    role: Literal["input", "output"] | None = None


class Shares(Part):
    """How costs and values follow from a price history."""

    objective: Literal["rates", "money"] = "rates"
    lot: Number = 1


class Remark(Part):
    """One sentence of the account of an import. One to `check` becomes `checked` once someone has."""

    text: str
    kind: Literal["read", "left-out", "edited", "check", "checked"] = "read"
    source: str = ""  # the file's name


class Comparison(Part):
    """One answer: how many `times` as much the one matters as the other, from 1. None is "I can't judge"."""

    more: str
    less: str
    times: Number | None


class Panellist(Part):
    """A member of the panel, with their answers. A rating of None is "I can't judge"."""

    name: str
    compares: bool = True  # what they are asked to do
    rates: bool = True
    comparisons: list[Comparison] = []
    ratings: dict[str, dict[str, Number | None]] = {}  # by object, then by criterion
    note: str = ""


class Panel(Part):
    """A panel that has closed. While one is open its answers are secret, so it is no part of the study."""

    members: list[Panellist]
    title: str = ""  # members see this and the brief, and not the study's name
    brief: str = ""
    method: Method = "geometric"
    min: Number = 1  # the scale of ratings, for a criterion without its own
    max: Number = 5


class Noun(Struct, forbid_unknown_fields=True, frozen=True):
    """What the pages call an object."""

    one: str
    many: str


OBJECT = Noun("object", "objects")


class Study(Part, kw_only=True):
    format: int
    name: str
    kind: Literal["matrix", "selection", "efficiency"] = (
        "matrix"  # which pages it gets; it is solved the same
    )
    description: str = ""
    noun: Noun = OBJECT
    currency: str = ""
    matrix: Matrix | None = None
    areas: list[Area]
    objects: list[Object]
    moves: list[Move] = []
    default_costs: list[DefaultCost] = []
    words: list[Word] = []
    resources: list[Resource] = []
    indicators: list[Indicator] = []
    limits: list[Limit] = []
    rules: list[Rule] = []
    withdrawal: bool = False
    weight_by_size: bool = False
    confidence: Number | None = None
    shares: Shares | None = None
    number_style: Literal["point", "comma"] | None = None  # without one, each browser's language decides
    account: list[Remark] = []
    actions: list[Action] = []
    bonuses: list[Bonus] = []
    periods: list[Period] = []
    accepted: list[Step] | None = None  # an earlier roadmap's steps: of equal plans, the nearest is taken
    panel: Panel | None = None

    def axes(self) -> dict[str, Axis]:
        return {"x": self.matrix.x, "y": self.matrix.y} if self.matrix else {}

    def criteria(self) -> list[Criterion]:
        return [criterion for axis in self.axes().values() for criterion in axis.criteria]

    def period_names(self) -> list[str]:
        return [period.name for period in self.periods]

    def phases(self) -> list[Phase]:
        """The later ones of all moves."""
        return [phase for move in self.moves if move.later for phase in move.later]

    def resource_names(self) -> list[str]:
        """Those declared, then those that only a move or an action uses."""
        used = [name for move in self.moves if move.uses for name in move.uses]
        if self.periods:
            used += [name for phase in self.phases() for name in phase.uses]
        used += [name for action in self.actions for name in action.uses]
        return list(dict.fromkeys([*(resource.name for resource in self.resources), *used]))

    @property
    def has_steps(self) -> bool:
        """Whether its plans come with `steps` and `positions`."""
        has_scales = any((each.min, each.max) != (None, None) for each in self.criteria())
        return bool(self.actions or self.bonuses or self.periods) or has_scales
