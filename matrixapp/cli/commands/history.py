"""`stratmatrix history`."""

from argparse import Namespace
from contextvars import copy_context
from typing import Any

from matrixapp.cli.manage import migrate, service, start_django
from matrixapp.cli.printing.output import print_json, printable
from matrixapp.cli.stored import scenario_named, user_named
from matrixapp.study.errors import StudyError, quoted


def run(arguments: Namespace) -> int:
    start_django()
    migrate()
    return copy_context().run(_history, arguments)  # the user acts for this command alone


def _history(arguments: Namespace) -> int:
    user = user_named(arguments.user)
    service("history.journal").acting.set(lambda: user)
    study = scenario_named(user, arguments.study).study
    numbers = [each for each in (arguments.show, arguments.undo, arguments.go_back) if each is not None]
    found, text = _effects(study, numbers[0], arguments) if numbers else _listing(study, arguments.before)
    if arguments.json:
        print_json(found)
    else:
        print("\n".join(map(printable, text)))
    return 0


def _listing(study: Any, before: int | None) -> tuple[dict[str, Any], list[str]]:
    changes = service("history.listing").latest_changes(study, before)
    text = [
        f"{each.id}  {each.created:%Y-%m-%d %H:%M} UTC  {each.author or '-'}  "
        f"{each.place}: {'; '.join(each.texts)}"
        for each in changes
    ]
    return {"changes": changes}, text or ["No change is on record."]


def _effects(study: Any, number: int, arguments: Namespace) -> tuple[dict[str, Any], list[str]]:
    if (change := study.changes.defer("delta").filter(pk=number).first()) is None:
        raise StudyError(
            f"{quoted(study.name)} has no change {number}. Without options, this command lists them."
        )
    if arguments.show is not None:
        told = service("history.describing").Description.of(change)
        summary, count, lines, warnings = told.summary(), len(told), told[:], []
    else:
        go_back = service("history.going_back").go_back
        done = go_back(change=change, alone=arguments.undo is not None, dry_run=arguments.dry_run)
        summary, count, lines, warnings = done.summary, done.count, done.lines, done.warnings
    text = [*summary, *(f"  {line.sentence}" for line in lines), *warnings]
    if arguments.dry_run:
        text.append("Nothing was changed: this is a dry run.")
    return {"summary": summary, "count": count, "lines": lines, "warnings": warnings}, text
