"""Efficiency scores as a spreadsheet."""

from matrixapp.questions.efficiency import Efficiency, every_model
from matrixapp.sheets.cells import from_float
from matrixapp.sheets.workbook.writer import Value, Writer
from matrixapp.study.efficiency import Units


def write_scores(units: Units, found: Efficiency) -> bytes:
    writer = Writer()
    header = ["Name", "Score", "Super-efficiency", "Verdict", "Peers"]
    header += [f"{kind}: {column}" for kind in ("Target", "Slack") for column in units.columns]
    for model in every_model(units).models:
        scores = ((name, each[model]) for name, each in found.scores.items())
        rows: list[list[Value]] = [
            [
                *(
                    name,
                    score.score,
                    "no limit" if score.super_score is None else score.super_score,
                    score.verdict,
                ),
                "; ".join(f"{share:g} × {peer}" for peer, share in score.peers.items()),
                *map(from_float, [*score.targets, *score.slacks]),
            ]
            for name, score in scores
        ]
        writer.sheet(model.upper(), "Input-oriented efficiency. 1 is efficient.", header, rows, "tnnttn")
    if units.notes:
        writer.sheet("Notes", "Zeros and missing figures", ["Name", "Note"], units.notes.items(), "tp")
    return writer.finish()
