"""What the commands that read a table share."""

import sys
from argparse import Namespace

from matrixapp.cli.output import printable
from matrixapp.sheets.cells import Findings, Sheet
from matrixapp.sheets.importing import Proposal, Settings, propose
from matrixapp.sheets.merge import Merged
from matrixapp.sheets.uploads import skipped_rows
from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Study


def proposal_for(
    arguments: Namespace, sheets: list[Sheet], findings: Findings, into: Study | str
) -> tuple[Proposal, Merged]:
    """A proposal that is ready to store, or a StudyError with every fault and the flag that answers each
    question.
    """
    settings = Settings(
        **{
            key: getattr(arguments, key)
            for key in ("template", "sheet", "header_row", "last_row", "decimal", "growth")
        }
    )
    settings.columns = [(role, column) for role in ("name", "x", "y") if (column := getattr(arguments, role))]
    settings.columns += arguments.column
    proposal = propose(sheets, findings, settings, into)
    if proposal.merged is not None and proposal.is_ready:
        return proposal, proposal.merged
    advice = [
        f"{question.text} Add "
        + ", or ".join(f"--{key} {answer} for {meaning}" for answer, meaning in question.answers.items())
        + "."
        for key, question in findings.questions.items()
    ]
    raise StudyError(*advice, *findings.faults, *([] if proposal.merged else [columns_advice(proposal)]))


def columns_advice(proposal: Proposal) -> str:
    titles = ", ".join(map(proposal.table.title, proposal.table.headers))
    return f"The columns are: {titles}. Say which is which with --name, --x, --y or --column ROLE=COLUMN."


def report_reading(proposal: Proposal) -> list[dict[str, object]]:
    """Print the notes and the skipped rows on standard error, and return those rows for JSON."""
    for note in proposal.findings.notes:
        print(printable(note), file=sys.stderr)
    for rows, reason, text in skipped_rows(proposal.table):
        print(printable(f"Skipped row {rows} ({reason})" + (f": {text}" if text else "")), file=sys.stderr)
    return [{"row": each.row + 1, "reason": each.reason} for each in proposal.table.skipped]
