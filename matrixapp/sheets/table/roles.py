"""What a column can hold."""

from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.study.schema import Axis, Study

IGNORE = ""
COST_OF = "cost:"  # followed by an area
RATING_OF = "rating:"  # followed by a criterion
NEW_CRITERION = "criterion:"  # followed by an axis
# Columns with these roles are named by their headers.
INPUT = "input"
OUTPUT = "output"
FIGURE = "figure"
RESOURCE = "resource"
SHARE_PRICE = "share"
RAW = {"x": ("own", "rival"), "y": ("market-now", "market-before")}  # the figures behind BCG's axes

RULES = {
    "needs": "Needs these others",
    "enables": "Is needed by these others",
    "excludes": "Excludes these others",
}
COSTS = {
    "cost-low": "Cost: its low end",
    "cost-high": "Cost: its high end",
    "cost-part": "Cost: a part to add up",
}
COST_IN_YEAR, USE_IN_YEAR = YEARLY = ("cost-year", "resource-year")  # the header says which year
START, LATEST, DEADLINE = WINDOWS = ("start", "latest-start", "deadline")
DURATION = "duration"
TIMING = {
    COST_IN_YEAR: "Cost in one year",
    USE_IN_YEAR: "A resource in one year",
    START: "Earliest start",
    LATEST: "Latest start",
    DEADLINE: "Deadline",
    DURATION: "Duration",
}
PRICE_ROLES = {
    IGNORE: "Not used",
    "name": "Date",
    SHARE_PRICE: "A share's price",
    "ticker": "Which share it is",
    "month": "Month, if the date is only a year",
    "day": "Day, if the date is only a year",
    "date": "Date of the prices to its right",
}
_REPEATED = {INPUT, OUTPUT, FIGURE, RESOURCE, SHARE_PRICE, *RULES, *YEARLY, "cost-part", "date", "rival"}
_NUMERIC = {
    INPUT,
    OUTPUT,
    FIGURE,
    RESOURCE,
    SHARE_PRICE,
    *COSTS,
    *YEARLY,
    *RAW["x"],
    *RAW["y"],
    "size",
    "cost",
    "value",
}


def is_share(axis: Axis) -> bool:
    return axis.thresholds is not None and meaning(axis.name).concepts >= {"relative", "share"}


def is_growth(axis: Axis) -> bool:
    return axis.thresholds is not None and meaning(axis.name).has("growth")


def has_raw(study: Study, key: str) -> bool:
    axis = study.axes().get(key)
    return axis is not None and (is_share if key == "x" else is_growth)(axis)


def roles_of(study: Study) -> dict[str, str]:
    """Every role that a column can have for this study, with its label."""
    roles = {IGNORE: "Not used", "name": "Name", "short_name": "Short name, for charts"}
    keys = {"qualifier": "Second part of the name", "year": "Year or period"}
    figures = {
        INPUT: "Efficiency: an input",
        OUTPUT: "Efficiency: an output",
        FIGURE: "A figure to keep for later",
    }
    if study.kind == "efficiency":
        return roles | figures | keys
    if study.kind == "selection":
        roles |= {"cost": "Cost", "value": "Value", RESOURCE: "A resource that it uses", "group": "Group"}
        roles |= {"required": "Must-have", "priority": "Priority, with must-haves", "never": "Never"}
        roles |= RULES | {"one-of": "At most one of each group"}
        roles |= {"variant": "Which variant of it", "variant_of": "Variant of"}
        return roles | COSTS | {"id": "Id, by which others name it"} | keys | figures
    roles |= {key: axis.name for key, axis in study.axes().items()}
    roles |= {"area": "Area today", "size": "Size", "group": "Group", "required": "Required"}
    if has_raw(study, "x"):
        roles |= {"own": "Own share or sales", "rival": "Largest rival's share or sales"}
    if has_raw(study, "y"):
        roles |= {"market-now": "Market this year", "market-before": "Market last year"}
    roles |= {COST_OF + area.name: f"Cost to {area.name}" for area in study.areas}
    roles |= {
        COST_OF: "Cost to move outside",
        "to": "Move: to which area",
        "cost": "Move: its cost",
        "cost-part": "Move: a part of its cost, to add up",
        "value": "Move: its value",
    }
    for key, axis in study.axes().items():
        roles |= {RATING_OF + each.name: f"Rating: {each.name}" for each in axis.criteria}
        roles |= {NEW_CRITERION + key: f"Rates {axis.name}"} if axis.thresholds is not None else {}
    return roles | keys | figures


def may_repeat(role: str) -> bool:
    return role in _REPEATED or role.startswith(NEW_CRITERION)


def is_numeric(role: str, study: Study) -> bool:
    if role in study.axes():
        return study.axes()[role].thresholds is not None
    return role in _NUMERIC or role.startswith((COST_OF, RATING_OF, NEW_CRITERION))
