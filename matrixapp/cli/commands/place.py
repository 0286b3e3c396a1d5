"""`stratmatrix place`."""

from argparse import Namespace

from matrixapp.cli.printing.output import print_doubts, print_json, print_table
from matrixapp.cli.tables import columns_advice, proposal_for, report_reading, sheets_of
from matrixapp.sheets.merging.kinds import MATRICES
from matrixapp.sheets.settings import Settings
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.plan.doubts import about_today
from matrixapp.study.wording.results import OUTSIDE


def _cell(position: Number | str | None) -> str:
    if position is None:
        return ""
    return position if isinstance(position, str) else shown(position)


def run(arguments: Namespace) -> int:
    sheets, findings = sheets_of(arguments)
    settings = Settings(template=arguments.template, templates=MATRICES)
    proposal, merged = proposal_for(arguments, sheets, findings, "Placement", settings)
    study = merged.study
    placement = {item.name: area_of(study.matrix, item) for item in study.objects}
    if not any(placement.values()):
        raise StudyError(f"No column was recognised as a position. {columns_advice(arguments, proposal)}")
    reading = report_reading(proposal, merged)
    print_doubts(each.text for each in about_today(Options(study)))
    if arguments.json:
        print_json({"placement": placement, **reading})
        return 0
    axes = study.axes()
    rows = []
    for item in study.objects:
        position = [_cell(getattr(item, key)) for key in axes]
        rows.append([item.name, *position, placement[item.name] or OUTSIDE])
    header = ["Name", *(axis.name for axis in axes.values()), "Area"]
    print_table(header, rows, right=(1, 2) if study.matrix else ())
    return 0
