"""From any spreadsheet to the study that it would give. Nothing here stores anything."""

from collections import Counter
from dataclasses import dataclass, field

from matrixapp.sheets.cells import BadCell, Findings, Sheet
from matrixapp.sheets.guessing.casting import Casting
from matrixapp.sheets.guessing.deciding import best_reading
from matrixapp.sheets.guessing.rows import check_widths, pick_rows
from matrixapp.sheets.merging import axes
from matrixapp.sheets.merging.kinds import OWN, PRICES
from matrixapp.sheets.merging.merged import Merged
from matrixapp.sheets.merging.merger import Merger
from matrixapp.sheets.merging.positions import Positions
from matrixapp.sheets.merging.price_history import merge_prices
from matrixapp.sheets.merging.trappings import take_trappings
from matrixapp.sheets.remarks import give_account, keep_account
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import (
    COST_IN_YEAR,
    NEW_CRITERION,
    RAW,
    SHARE_PRICE,
    TIMING,
    YEARLY,
    is_numeric,
    may_repeat,
)
from matrixapp.sheets.table.table import Table
from matrixapp.sheets.table.years import take_years
from matrixapp.sheets.values.columns import Columns
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.validate import validate
from matrixapp.study.schema import Study
from matrixapp.study.wording.listing import listing


@dataclass
class Proposal:
    base: Study
    template: str
    table: Table
    findings: Findings
    roles: dict[str, str]  # that a column can have, with their labels
    merged: Merged | None = None  # None while the roles are incomplete
    bad_cells: list[BadCell] = field(default_factory=list)  # those of the faults that a correction would cure

    @property
    def is_ready(self) -> bool:
        return self.merged is not None and not self.findings.faults and not self.findings.questions


def _needed_roles(casting: Casting) -> dict[str, bool]:
    """The roles that may be needed, and whether they are, given the others."""
    study, roles = casting.study, set(casting.table.roles.values())
    is_new = not study.objects
    if casting.template == PRICES:
        return {"name": True, SHARE_PRICE: True}
    if study.kind == "selection":
        has_cost = bool(roles & {"cost-part", COST_IN_YEAR}) or {"cost-low", "cost-high"} <= roles
        return {"name": not is_new, "cost": is_new and not has_cost, "value": is_new}
    needs = {
        "name": not is_new or len(roles - {""}) < 2,
        "to": not roles.isdisjoint({"cost", "cost-part", "value", *YEARLY}),
        "cost": "to" in roles and roles.isdisjoint({"cost-part", "value", *TIMING}),
    }
    for key, axis in study.axes().items():
        other = "y" if key == "x" else "x"
        needs |= dict.fromkeys(RAW[key], not roles.isdisjoint(RAW[key]))
        supplied = axis.criteria or roles & {*RAW[key], NEW_CRITERION + key}
        needs[key] = is_new and not supplied and bool(roles & {other, *RAW[other], NEW_CRITERION + other})
    return needs


def _role_faults(casting: Casting) -> list[str]:
    counts = Counter(role for role in casting.table.roles.values() if role)
    twice = [role for role, count in counts.items() if count > 1 and not may_repeat(role)]
    missing = [role for role, is_needed in _needed_roles(casting).items() if is_needed and role not in counts]
    faults = [f"Two columns are both {quoted(casting.labels[role])}." for role in twice]
    faults += [f"No column was recognised as {quoted(casting.labels[role])}." for role in missing]
    return faults


def _lack_of_rows(table: Table) -> str:
    titles = listing([quoted(title) for title in table.headers.values() if title], "and")
    reasons = dict.fromkeys(each.reason for each in table.skipped if each.text and each.row in table.body)
    if reasons:
        return f"The table has no rows of data: each row below its header was skipped ({'; '.join(reasons)})."
    return f"The file has a header ({titles}) but no rows of data below it."


def _merged(casting: Casting, columns: Columns, settings: Settings) -> Merged:
    base = casting.study
    if casting.template == PRICES:
        return merge_prices(base, columns, settings)
    if casting.template == OWN:
        axes.take_from_table(base, columns)
    elif casting.template == "ge":
        axes.fit_scale(base, columns)
    positions = Positions(columns, settings, set(casting.chosen), as_written=casting.template == OWN)
    return Merger(base, columns, settings, positions).run()


def propose(sheets: list[Sheet], findings: Findings, settings: Settings, into: Study | str) -> Proposal:
    """What importing would give: `into` an existing study, or into a new one of that name."""
    casting = best_reading(sheets, findings, settings, into)
    base, table = casting.study, casting.table
    proposal = Proposal(base, casting.template, table, findings, casting.labels)
    numeric = [column for column, role in table.roles.items() if is_numeric(role, base)]
    pick_rows(table, numeric, {item.name for item in base.objects}, settings)
    check_widths(table, findings)
    has_body = any(row in table.body for row in table.sheet.filled)
    faults = _role_faults(casting) if has_body else []
    if not faults and not table.rows:
        faults = [_lack_of_rows(table)]
    if faults:
        findings.faults[:0] = faults
        return proposal
    columns = Columns(table, findings, settings.decimal, base.number_style or "")
    take_years(columns, numeric, settings, can_add=base.kind != "matrix")
    merged = proposal.merged = _merged(casting, columns, settings)
    take_trappings(merged.study, columns, is_new=isinstance(into, str))
    give_account(casting, merged, findings, settings)
    keep_account(table, merged, findings, settings.source)
    proposal.bad_cells = sorted(set(columns.faults))
    findings.faults += [each.message for each in proposal.bad_cells]
    if proposal.is_ready:
        try:
            validate(merged.study)
        except StudyError as error:
            findings.faults += error.faults
    return proposal
