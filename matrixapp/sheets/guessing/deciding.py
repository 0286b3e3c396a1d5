"""Which of a file's readings is used. A close call is asked, and what is passed over is named."""

from dataclasses import replace

from matrixapp.sheets.cells import FileQuestion, Findings, Lookup, Sheet, text_of
from matrixapp.sheets.guessing.casting import Casting
from matrixapp.sheets.guessing.weighing import Reading, Weigher
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.merging.kinds import KINDS, OWN
from matrixapp.sheets.settings import ALL, Settings
from matrixapp.sheets.table import rearranging
from matrixapp.sheets.values.number_style import with_minus_signs
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.schema import Study
from matrixapp.study.wording.listing import listing

CLOSE = 0.5  # two readings whose scores differ by less are as good as each other


def _wanted_sheets(sheets: list[Sheet], settings: Settings) -> list[Sheet]:
    named = Lookup((sheet.name, sheet) for sheet in sheets)
    if settings.sheet and (found := named.find(settings.sheet)) is not None:
        if not named.exact[found].filled:
            raise StudyError(f"The sheet {quoted(settings.sheet)} is empty.")
        return [named.exact[found]]
    if settings.sheet not in ("", ALL):
        names = listing([quoted(sheet.name) for sheet in sheets], "and")
        raise StudyError(f"There is no sheet {quoted(settings.sheet)}. There is {names}.")
    return [sheet for sheet in sheets if sheet.filled]


def _distinct(readings: list[Reading]) -> list[Reading]:
    """The best reading of each table in the file."""
    found: list[Reading] = []
    for reading in readings:
        if not any(map(reading.overlaps, found)):
            found.append(reading)
    return found


def _cells(reading: Reading) -> list[list[str]]:
    table = reading.table
    columns = [column.number for column in table.own_columns]

    def texts(row: int) -> list[str]:
        return [text_of(table.sheet.cell(row, column)) for column in columns]

    return [row for row in map(texts, table.body) if any(row)]


def _is_as_good(other: Reading, best: Reading) -> bool:
    """Whether only the user can say which of two tables is meant."""
    sheet = other.table.sheet
    is_spare = sheet is not best.table.sheet and (sheet.hidden or meaning(sheet.name).has("spare"))
    if is_spare or not (other.casting.is_complete and best.casting.is_complete) or not _cells(other):
        return False
    if sorted(other.headers) == sorted(best.headers) and any(best.headers):
        return _cells(other) != _cells(best)
    return other.score > best.score - CLOSE and best.casting.template != OWN


def _joined(readings: list[Reading], weigher: Weigher) -> Reading:
    """Tables with the same columns, as one."""
    first, *others = (reading.table for reading in readings)
    sheet = rearranging.joined(first.sheet, first.body.stop, [(table.sheet, table.body) for table in others])
    return weigher.read(replace(first, sheet=sheet, body=range(first.body.start, len(sheet.rows))))


def _ask_which(best: Reading, rivals: list[Reading], sheets: list[Sheet], findings: Findings) -> None:
    if not rivals:
        return
    tables = [each.table for each in [best, *rivals]]
    names = {table.sheet.name for table in tables}
    if len(names) > 1:
        answers = {sheet.name: quoted(sheet.name) for sheet in sheets if sheet.name in names}
        if all(_are_alike(each, best) for each in rivals):
            answers[ALL] = "all of them together"
        findings.ask(FileQuestion("sheet", "Several sheets hold such a table. Which one is meant?", answers))
    else:
        tables.sort(key=lambda table: table.body.start)
        answers = {table.corner: f"the one at {table.corner}" for table in tables}
        findings.ask(FileQuestion("block", "There are several such tables. Which one is meant?", answers))


def _are_alike(one: Reading, other: Reading) -> bool:
    return one.table.headers == other.table.headers and one.table.sheet.turned == other.table.sheet.turned


def _ask_which_way(best: Reading, readings: list[Reading], findings: Findings) -> None:
    sheet = best.table.sheet
    turned = (
        each
        for each in readings
        if each.table.sheet.name == sheet.name and each.table.sheet.turned != sheet.turned
    )
    other = next(turned, None)
    if other and other.casting.is_complete and other.score > best.score - CLOSE:
        answers = {}
        for reading in sorted((best, other), key=lambda each: each.table.sheet.turned):
            names = [quoted(text_of(cell)) for cell in reading.table.own_columns[0].cells.sample[:2]]
            answers["columns" if reading.table.sheet.turned else "rows"] = f"{', '.join(names)}…"
        findings.ask(
            FileQuestion("layout", "The table can be read across or down. Which are the objects?", answers)
        )


def _tell_of_others(best: Reading, others: list[Reading], sheets: list[Sheet], findings: Findings) -> None:
    """Name each sheet that is left out. One that could be used in its place deserves a look."""
    used = {name for name, _ in best.table.sheet.sources or [(best.table.sheet.name, 0)]}
    usable = {
        each.table.sheet.name for each in others if each.casting.is_complete and each.score > best.score - 6
    }
    for sheet in sheets:
        if not sheet.filled or sheet.name in used:
            continue
        kind = "hidden sheet" if sheet.hidden else "sheet"
        text = f"The {kind} {quoted(sheet.name)} is left out"
        if sheet.name in usable and not sheet.hidden:
            findings.doubt(
                FileQuestion(
                    "sheet", f"{text}, though it holds a table too.", {sheet.name: "to use that sheet"}
                )
            )
        else:
            findings.left_out.append(f"{text}.")


def best_reading(sheets: list[Sheet], findings: Findings, settings: Settings, into: Study | str) -> Casting:
    weigher = Weigher(settings, into)
    sheets = [
        with_minus_signs(rearranging.corrected(sheet, settings.corrections, findings), findings)
        for sheet in sheets
    ]
    wanted = _wanted_sheets(sheets, settings)
    readings = weigher.readings(wanted)
    if settings.block:
        corners = listing(list(dict.fromkeys(each.table.corner for each in _distinct(readings))), "and")
        if not (readings := [each for each in readings if each.table.corner == settings.block.upper()]):
            raise StudyError(f"No table begins at {quoted(settings.block)}. There is one at {corners}.")
    if not readings:
        ends = f"the table ends at row {max((sheet.filled[-1] + 1 for sheet in wanted), default=0)}"
        raise StudyError(
            f"There is no row {settings.header_row}; {ends}." if settings.header_row else "The file is empty."
        )
    best, *others = _distinct(readings)
    if best.fault:
        raise best.fault
    if settings.sheet == ALL and len(wanted) > 1:
        alike = [each for each in [best, *others] if _are_alike(each, best) and not each.table.sheet.hidden]
        order = [sheet.name for sheet in sheets]
        best = _joined(sorted(alike or [best], key=lambda each: order.index(each.table.sheet.name)), weigher)
    else:
        _ask_which(best, [each for each in others if _is_as_good(each, best)], sheets, findings)
    _ask_which_way(best, readings, findings)
    if "sheet" not in findings.questions:
        _tell_of_others(best, others, sheets, findings)
    if (other := best.runner_up) and other.template:
        kind = KINDS[other.template]
        findings.doubt(
            FileQuestion("template", f"The table could also be read as {kind}.", {other.template: kind})
        )
    findings.add(best.casting.findings)
    best.table.roles = best.casting.finished
    return best.casting
