"""What the commands that read a table share."""

import shlex
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace

from matrixapp.cli.printing.output import print_doubts, print_remarks, printable
from matrixapp.sheets.cells import FileQuestion, Findings, Lookup, Sheet, Spot
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.importing import Proposal, propose
from matrixapp.sheets.merging.merged import Merged
from matrixapp.sheets.remarks import omissions
from matrixapp.sheets.settings import CHOICES, Settings
from matrixapp.sheets.studies import read_file
from matrixapp.sheets.table.table import Table
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number, plain
from matrixapp.study.numbers.numerals import Numeral
from matrixapp.study.numbers.styles import COMMA, POINT
from matrixapp.study.schema import Study


def sheets_of(arguments: Namespace) -> tuple[list[Sheet], Findings]:
    findings = Findings()
    sheets = read_sheets(
        read_file(arguments.table), findings, encoding=arguments.encoding, delimiter=arguments.delimiter
    )
    return sheets, findings


def _corrections(arguments: Namespace, sheets: list[Sheet]) -> dict[Spot, str]:
    names = Lookup((sheet.name, None) for sheet in sheets if sheet.filled)
    corrections = {}
    usual = next(iter(names.exact)) if len(names.exact) == 1 else names.find(arguments.sheet)
    for given, row, column, text in arguments.set:
        if (sheet := names.find(given) if given else usual) is None:
            raise StudyError(
                f"Say which sheet's cell to set, as in {shlex.quote(f'{sheets[0].name}!B7=120')}."
            )
        corrections[Spot(sheet, row, column)] = text
    return corrections


def _settings(arguments: Namespace, sheets: list[Sheet], settings: Settings) -> Settings:
    keys = ("sheet", "block", "header_row", "last_row", "year", *CHOICES)
    named = [(role, getattr(arguments, role)) for role in arguments.roles if getattr(arguments, role)]
    return replace(
        settings,
        **{key: getattr(arguments, key) for key in keys},
        source=arguments.table.name,
        columns=[*named, *settings.columns, *arguments.column],
        corrections=_corrections(arguments, sheets),
        skip_rows={(None, row.upper()) for row in arguments.skip_row},
        keep_rows={(None, row.upper()) for row in arguments.keep_row},
    )


def _flags(question: FileQuestion, answer: str, table: Table) -> str:
    """The options that give this answer."""
    if not question.roles:
        return f"--{question.key} {shlex.quote(answer)}"
    columns: dict[str, list[str]] = {}
    for column, role in question.roles[answer].items():
        title = table.title(column)
        is_clear = table.headed(title) == column and "," not in title
        columns.setdefault(role or "ignore", []).append(
            title if is_clear else table.sheet.column_label(column)
        )
    return " ".join(f"--column {shlex.quote(role + '=' + ','.join(each))}" for role, each in columns.items())


def _with_advice(question: FileQuestion, table: Table) -> str:
    ways = []
    for answer, said in question.answers.items():
        purpose = said if said.startswith("to ") else f"for {said}"
        ways.append(f"{_flags(question, answer, table)} {purpose}")
    return f"{question.text} Add {', or '.join(ways)}." if ways else question.text


def proposal_for(
    arguments: Namespace, sheets: list[Sheet], findings: Findings, into: Study | str, settings: Settings
) -> tuple[Proposal, Merged]:
    """A proposal that is ready to store, or a StudyError with every fault and the flags that answer each
    question.
    """
    proposal = propose(sheets, findings, _settings(arguments, sheets, settings), into)
    if proposal.merged is not None and proposal.is_ready:
        return proposal, proposal.merged
    lines = [_with_advice(question, proposal.table) for question in findings.questions.values()]
    lines += findings.faults
    if proposal.merged is None and proposal.table.rows:
        lines.append(columns_advice(arguments, proposal))
    elif proposal.bad_cells:
        lines.append("Correct the file, or add --set CELL=TEXT or --skip-row N.")
    raise StudyError(*map(printable, lines))


def columns_advice(arguments: Namespace, proposal: Proposal) -> str:
    titles = ", ".join(map(proposal.table.title, proposal.table.headers))
    options = ", ".join(f"--{role}" for role in arguments.roles)
    return f"The columns are: {titles}. Say which is which with {options} or --column ROLE=COLUMN."


def report_reading(proposal: Proposal, merged: Merged) -> dict[str, object]:
    """Print the account on standard error, and return its keys for JSON."""
    findings, table = proposal.findings, proposal.table
    print_remarks([*findings.notes, *findings.edits, *findings.left_out, *omissions(table, merged)])
    print_doubts(_with_advice(doubt, table) for doubt in findings.doubts)
    skipped = [{"row": table.sheet.source(each.row)[1] + 1, "reason": each.reason} for each in table.skipped]
    return {
        "skipped": skipped,
        "account": [{"kind": each.kind, "text": each.text} for each in merged.study.account],
    }


def read_table_study(arguments: Namespace, settings: Settings) -> tuple[Study, Table]:
    """The new study that the command's TABLE gives."""
    sheets, findings = sheets_of(arguments)
    proposal, merged = proposal_for(
        arguments, sheets, findings, arguments.table.stem.strip() or "Table", settings
    )
    report_reading(proposal, merged)
    return merged.study, proposal.table


def amount_for(numeral: Numeral, study: Study, costs: Iterable[Number]) -> Number:
    """An option's amount. Beside a table with decimal commas 13.000 is 13000, if 13 would pay for nothing."""
    if not numeral.is_ambiguous or study.number_style != COMMA:
        return numeral.read(POINT)
    small, large = sorted(numeral.readings.values())
    least = min((cost for cost in costs if cost > 0), default=0)
    number = small if small >= least else large
    print_doubts([f"The amount could mean {plain(small)} or {plain(large)}, and is read as {plain(number)}."])
    return number
