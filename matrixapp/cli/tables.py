"""What the commands that read a table share."""

import sys
from argparse import Namespace
from dataclasses import replace

from matrixapp.cli.output import printable
from matrixapp.cli.paths import read
from matrixapp.sheets.cells import Findings, Sheet
from matrixapp.sheets.importing import Proposal, Settings, propose
from matrixapp.sheets.merge import Merged
from matrixapp.sheets.reading import read_sheets
from matrixapp.sheets.table import Table
from matrixapp.sheets.uploads import skipped_rows
from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Study


def sheets_of(arguments: Namespace) -> tuple[list[Sheet], Findings]:
    findings = Findings()
    sheets = read_sheets(
        read(arguments.table), findings, encoding=arguments.encoding, delimiter=arguments.delimiter
    )
    return sheets, findings


def proposal_for(
    arguments: Namespace,
    sheets: list[Sheet],
    findings: Findings,
    into: Study | str,
    settings: Settings | None = None,
) -> tuple[Proposal, Merged]:
    """A proposal that is ready to store, or a StudyError with every fault and the flag that answers each
    question.
    """
    settings = replace(
        settings or Settings(template=arguments.template),
        **{
            key: getattr(arguments, key)
            for key in ("sheet", "header_row", "last_row", "decimal", "growth", "dates")
        },
    )
    named = [(role, column) for role in arguments.roles if (column := getattr(arguments, role))]
    settings.columns = [*named, *settings.columns, *arguments.column]
    proposal = propose(sheets, findings, settings, into)
    if proposal.merged is not None and proposal.is_ready:
        return proposal, proposal.merged
    advice = [
        f"{question.text} Add "
        + ", or ".join(f"--{key} {answer} for {meaning}" for answer, meaning in question.answers.items())
        + "."
        for key, question in findings.questions.items()
    ]
    raise StudyError(
        *advice, *findings.faults, *([] if proposal.merged else [columns_advice(arguments, proposal)])
    )


def columns_advice(arguments: Namespace, proposal: Proposal) -> str:
    titles = ", ".join(map(proposal.table.title, proposal.table.headers))
    options = ", ".join(f"--{role}" for role in arguments.roles)
    return f"The columns are: {titles}. Say which is which with {options} or --column ROLE=COLUMN."


def report_reading(proposal: Proposal) -> list[dict[str, object]]:
    """Print the notes and the skipped rows on standard error, and return those rows for JSON."""
    for note in proposal.findings.notes:
        print(printable(note), file=sys.stderr)
    for name, reason in proposal.merged.dropped.items() if proposal.merged else ():
        print(printable(f"Dropped {name}: {reason}."), file=sys.stderr)
    for rows, reason, text in skipped_rows(proposal.table):
        print(printable(f"Skipped row {rows} ({reason})" + (f": {text}" if text else "")), file=sys.stderr)
    return [{"row": each.row + 1, "reason": each.reason} for each in proposal.table.skipped]


def read_table_study(arguments: Namespace, settings: Settings) -> tuple[Study, Table]:
    """The new study that the command's TABLE gives."""
    sheets, findings = sheets_of(arguments)
    proposal, merged = proposal_for(
        arguments, sheets, findings, arguments.table.stem.strip() or "Table", settings
    )
    report_reading(proposal)
    return merged.study, proposal.table
