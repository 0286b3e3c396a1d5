"""One member's answers from a file: a questionnaire that is filled in, or tables of their own."""

from collections.abc import Hashable
from contextlib import suppress
from typing import NamedTuple

from matrixapp.sheets.cells import Findings, Sheet
from matrixapp.sheets.comparisons.grids import Grid, likeliest_grid
from matrixapp.sheets.comparisons.members import TableFile, comparison_grids, open_sheets
from matrixapp.sheets.comparisons.ratings import RatingTables
from matrixapp.sheets.comparisons.table import Source, read_table
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.panel_checks import axes_of_criteria
from matrixapp.study.schema import Comparison, Panel, Panellist, Study
from matrixapp.study.weighing.pairs import pair_of
from matrixapp.study.wording.results import counted

NOTHING_FOUND = (
    "No table of answers was found. A comparison table has the criteria both across and down, and a table of "
    "ratings has the criteria across and the {} down."
)


class GivenAnswers(NamedTuple):
    member: Panellist  # with no name
    notes: list[str]  # on what was left out or assumed


def read_answers(file: TableFile, study: Study, panel: Panel) -> GivenAnswers:
    """In the study's names. Any fault refuses the whole file.

    Where the file's code page is in doubt, the right one is that in which the names are the study's.
    """
    findings = Findings()
    sheets = open_sheets(file, findings)
    if question := findings.questions.get("encoding"):
        for encoding in question.answers:
            with suppress(StudyError):
                return _Reader(file.name, study, panel).read(open_sheets(file, Findings(), encoding))
    return _Reader(file.name, study, panel).read(sheets)


class _Reader:
    def __init__(self, file: str, study: Study, panel: Panel) -> None:
        self.file, self.study, self.findings = file, study, Findings()
        self.tables = RatingTables(study, panel, self.findings)
        self.axis_of = axes_of_criteria(study)
        self.member = Panellist("", comparisons=[], ratings={})
        self.seen: dict[Hashable, tuple[object, str]] = {}  # each question's answer, and where it is

    def read(self, sheets: list[Sheet]) -> GivenAnswers:
        found = [self._read_sheet(sheet, is_alone=len(sheets) == 1) for sheet in sheets]
        if self.findings.faults:
            raise StudyError(*self.findings.faults)
        if not any(found):
            raise StudyError(NOTHING_FOUND.format(self.study.noun.many))
        if not self.seen:
            raise StudyError("The tables hold no answer yet.", *self.findings.notes)
        return GivenAnswers(self.member, self.findings.notes)

    def _read_sheet(self, sheet: Sheet, *, is_alone: bool) -> bool:
        """Whether it has a table."""
        source = Source(self.file, sheet.name)
        if sheet.hidden and not is_alone:
            self.findings.notes.append(f"{source.at()}: left out, since it is hidden.")
            return False
        grids = [grid for grid in comparison_grids(sheet, source, self.findings) if not self._rates(grid)]
        blocks = self.tables.blocks(sheet, grids)
        if not grids and not any(block.known for block in blocks) and (faulty := self._faulty_grid(sheet)):
            grids, blocks = [faulty], []
        for grid in grids:
            self._read_comparisons(grid, source)
        for block in blocks:
            for name, criterion, value, cell in self.tables.read(block, source):
                about = f"{quoted(name)} on {quoted(criterion)}"
                if self._is_new((name, criterion), value, source.at(cell), about):
                    self.member.ratings.setdefault(name, {})[criterion] = value
        if not grids and not blocks:
            self.findings.notes.append(f"{source.at()}: left out, since it has no table of answers.")
        return bool(grids or blocks)

    def _rates(self, grid: Grid) -> bool:
        """Where objects and criteria share names, only its diagonal tells a table of ratings."""
        are_objects = all(self.tables.objects.find(name) for _, name in grid.down)
        are_criteria = all(self.tables.criteria.find(name) for _, name in grid.across)
        return are_objects and are_criteria and not grid.has_diagonal

    def _faulty_grid(self, sheet: Sheet) -> Grid | None:
        """Criteria both across and down make a comparison table, however few of them agree."""
        grid = likeliest_grid(sheet)
        sides = (grid.across, grid.down) if grid else ([],)
        return (
            grid if all(any(self.tables.criteria.find(name) for _, name in side) for side in sides) else None
        )

    def _read_comparisons(self, grid: Grid, source: Source) -> None:
        if (table := read_table(grid, source, self.findings)) is None:
            return
        known: dict[str, str] = {}
        for name, cell in table.names.items():
            if (criterion := self.tables.criteria.find(name)) is None:
                self.tables.refuse_name(source.at(cell), name, "criterion", self.tables.criteria)
            elif criterion in known.values():
                self.findings.faults.append(f"{source.at(cell)}: {quoted(criterion)} is in the table twice.")
            else:
                known[name] = criterion
        crossing = 0
        for given in table.answers if len(known) == len(table.names) else ():
            answer = Comparison(known[given.more], known[given.less], given.times)
            if self.axis_of[answer.more] == self.axis_of[answer.less]:
                self._keep(answer, source.at(table.cells[pair_of(given)]))
            else:
                crossing += 1
        if crossing:
            pairs = counted(crossing, "pair")
            self.findings.notes.append(f"{source.at()}: left out {pairs} of criteria from different axes.")

    def _keep(self, answer: Comparison, place: str) -> None:
        said = answer.times if answer.times in (None, 1) else answer  # neither of those has a side
        if self._is_new(pair_of(answer), said, place, f"{quoted(answer.more)} against {quoted(answer.less)}"):
            self.member.comparisons.append(answer)

    def _is_new(self, question: Hashable, answer: object, place: str, about: str) -> bool:
        if question not in self.seen:
            self.seen[question] = answer, place
            return True
        earlier, where = self.seen[question]
        if earlier != answer:
            self.findings.faults.append(
                f"{place} ({about}): this has another answer too ({where}). A file is for one member."
            )
        return False
