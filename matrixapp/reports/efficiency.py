"""Efficiency scores as a spreadsheet."""

from matrixapp.questions.efficiency import Efficiency, Score, Target
from matrixapp.sheets.cells import from_float
from matrixapp.sheets.workbook.output_sheet import Value, Writer
from matrixapp.study.efficiency import Units


def _mix(target: Target) -> str:
    return "; ".join(f"{share:g} × {peer}" for peer, share in target.peers.items())


def _row(name: str, score: Score) -> list[Value]:
    above = "no limit" if score.super_score is None else score.super_score
    row: list[Value] = [name, score.score, above, score.verdict, _mix(score.target)]
    row += map(from_float, [*score.targets, *score.slacks])
    if alone := score.super_target:
        row += [_mix(alone), *map(from_float, alone.targets)]
    return row


def write_scores(units: Units, found: Efficiency) -> bytes:
    writer, width = Writer(), len(units.columns)
    header = ["Name", "Score", "Super-efficiency", "Verdict", "Peers"]
    header += [f"{kind}: {column}" for kind in ("Target", "Slack") for column in units.columns]
    header += ["Super-efficiency peers", *(f"Super-efficiency target: {column}" for column in units.columns)]
    hint = f"{units.orientation.capitalize()}-oriented efficiency. 1 is efficient."
    for model in next(iter(found.scores.values())):
        rows = [_row(name, each[model]) for name, each in found.scores.items()]
        writer.sheet(model.upper(), hint, header, rows, f"tnntt{'nn' * width}tn")
    if units.notes:
        writer.sheet("Notes", "Zeros and missing figures", ["Name", "Note"], units.notes.items(), "tp")
    return writer.finish()
