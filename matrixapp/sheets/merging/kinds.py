"""The kinds of study that a table can become."""

from copy import deepcopy

from matrixapp.sheets.table.roles import PRICE_ROLES, TIMING, roles_of
from matrixapp.study.efficiency import blank_efficiency
from matrixapp.study.matrix.presets import PRESETS, custom_grid
from matrixapp.study.schema import Study
from matrixapp.study.selection.pots import PROJECT, blank_selection
from matrixapp.study.selection.shares import SHARE

OWN = "own"  # the template whose axes or areas come from the table
SELECTION, PRICES, EFFICIENCY = "selection", "prices", "efficiency"
TEMPLATES = {key: preset.title for key, preset in PRESETS.items()} | {
    OWN: "Axes or areas from the table",
    SELECTION: "A list to choose from",
    PRICES: "Shares, from a price history",
    EFFICIENCY: "Inputs and outputs, for efficiency",
}
KINDS = {  # within a sentence
    OWN: "a matrix with its own axes",
    SELECTION: "a list to choose from",
    PRICES: "a price history",
    EFFICIENCY: "inputs and outputs",
} | {key: f"the {preset.title} matrix" for key, preset in PRESETS.items()}
MATRICES = (*PRESETS, OWN)


def start(template: str, name: str) -> Study:
    if template in (SELECTION, PRICES):
        return blank_selection(name, SHARE if template == PRICES else PROJECT)
    if template == EFFICIENCY:
        return blank_efficiency(name)
    return deepcopy((custom_grid(2, 2) if template == OWN else PRESETS[template]).study(name))


def labels_of(template: str, study: Study) -> dict[str, str]:
    """Every role that a column can have, with its label."""
    if template == PRICES:
        return PRICE_ROLES
    may_be_timed = study.kind != "efficiency" and (template or study.periods)
    return roles_of(study) | (TIMING if may_be_timed else {})
