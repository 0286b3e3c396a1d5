"""A workbook that is being read: its sheets, the study so far, and the names that cells may use."""

from collections.abc import Iterator

from matrixapp.sheets.cells import Cell, Findings, Lookup, Sheet, folded
from matrixapp.sheets.values.columns import OUT
from matrixapp.sheets.workbook.input_sheet import Reader, exact_text
from matrixapp.sheets.workbook.layout import HEADERS, area_in
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.model.numbering import Place
from matrixapp.study.uncertain import Words


def choices(*names: str) -> Lookup[None]:
    return Lookup((name, None) for name in names)


class OpenBook:
    """The faults of all sheets gather in `findings`."""

    def __init__(self, sheets: list[Sheet]) -> None:
        self.sheets = {folded(sheet.name): sheet for sheet in sheets}
        self.findings = Findings()
        self.study = schema.Study(format=schema.FORMAT, name="", areas=[], objects=[])
        self.areas = self.objects = self.groups = self.actions = choices()
        self.listed: set[str] = set()  # the further sheets that the settings name
        self.words: Words = {}
        self.moves: dict[Place, schema.Move] = {}

    def raise_faults(self) -> None:
        if self.findings.faults:
            raise StudyError(*self.findings.faults)

    def has(self, name: str) -> bool:
        """Whether a further sheet is there, or should be."""
        return folded(name) in self.sheets or folded(name) in self.listed

    def sheet(self, name: str, corner: str = "") -> Reader:
        """A renamed or deleted sheet is a fault, since reading it as empty would lose what it held."""
        if folded(name) not in self.sheets:
            self.findings.faults.append(
                f"The workbook has no sheet {quoted(name)}. If it is not needed, leave it empty."
            )
        return Reader(
            self.sheets.get(folded(name)),
            corner or HEADERS[name][0],
            self.findings,
            self.study.number_style or "",
        )

    def records(self, name: str) -> Iterator[tuple[Reader, int, list[int]]]:
        sheet = self.sheet(name)
        return ((sheet, row, columns) for row, columns in sheet.records(HEADERS[name]))

    def area(self, sheet: Reader, cell: Cell) -> str:
        name = area_in(exact_text(cell))
        return OUT if name is None else sheet.known(name, self.areas, "area")

    def owner(self, sheet: Reader, cell: Cell) -> str:
        return sheet.known(exact_text(cell), self.objects, "object")

    def move(self, key: Place) -> schema.Move:
        """A move is listed from the first cell that says anything of it."""
        if key not in self.moves:
            self.moves[key] = schema.Move(*key)
            self.study.moves.append(self.moves[key])
        return self.moves[key]
