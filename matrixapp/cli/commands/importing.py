"""`stratmatrix import`."""

from argparse import Namespace
from contextvars import copy_context
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from matrixapp.cli.manage import migrate, service, start_django
from matrixapp.cli.printing.output import print_doubts, print_json, print_remarks, printable
from matrixapp.cli.stored import scenario_named, user_named
from matrixapp.cli.tables import proposal_for, report_reading
from matrixapp.sheets.actions.importing import ACTIONS, holds_actions, with_actions
from matrixapp.sheets.cells import Findings, Sheet
from matrixapp.sheets.differences import Differences, differences, differences_from_whole
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.studies import read_file
from matrixapp.sheets.uploads import study_or_sheets
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import check_name
from matrixapp.study.schema import Study


def _print_differences(found: Differences) -> None:
    changed = (f"{name}: {description}" for name, description in found.descriptions)
    for line in [*changed, *(f"{name}: removed" for name in found.removed), *found.others]:
        print(printable(line))


def run(arguments: Namespace) -> int:
    return copy_context().run(_import, arguments)  # the user acts for this command alone


@dataclass(frozen=True)
class _Import:
    content: Study
    differences: Differences
    reading: dict[str, object]  # how a table was read, as keys for JSON


def _from_study(given: Study, title: str, scenario: Any, arguments: Namespace) -> _Import:
    """A study file or a workbook. It updates the `scenario`, if there is one."""
    empty = replace(given, objects=[], moves=[])
    base = service("store.loading").load_study(scenario) if scenario else empty
    given.name = title or given.name
    found = differences_from_whole(base, given)
    if scenario and not arguments.dry_run and not found.are_none:
        revisions = scenario.study.revision, scenario.revision
        service("importing").update_from_file(scenario=scenario, content=given, revisions=revisions)
    return _Import(given, found, {"skipped": []})


def _from_actions(
    sheets: list[Sheet], findings: Findings, scenario: Any, before: Study, arguments: Namespace
) -> _Import:
    after = with_actions(sheets, findings, before, arguments.decimal)
    print_remarks(findings.left_out)
    print_doubts(doubt.text for doubt in findings.doubts)
    if not arguments.dry_run:
        study = scenario.study
        service("importing").import_actions(study=study, before=before, after=after, revision=study.revision)
    old = {action.name: action for action in before.actions}
    added = [action.name for action in after.actions if action.name not in old]
    changed = [action.name for action in after.actions if action != old.get(action.name, action)]
    others = differences_from_whole(before, after).others
    found = Differences(added, changed, [name for name in old if name not in changed], [], 0, others=others)
    return _Import(after, found, {"skipped": []})


def _from_table(
    sheets: list[Sheet], findings: Findings, title: str, scenario: Any, arguments: Namespace
) -> _Import:
    """It updates the `scenario`, if there is one."""
    into = service("store.loading").load_study(scenario) if scenario else title or arguments.table.stem
    if isinstance(into, Study) and (arguments.template == ACTIONS or holds_actions(sheets, into)):
        return _from_actions(sheets, findings, scenario, into, arguments)
    if arguments.template == ACTIONS:
        raise StudyError("Actions need a study to go into. Name it with --into.")
    proposal, merged = proposal_for(arguments, sheets, findings, into, Settings(template=arguments.template))
    done = _Import(merged.study, differences(proposal.base, merged), report_reading(proposal, merged))
    if scenario and not arguments.dry_run:
        study = scenario.study
        service("importing").import_into(study=study, merged=merged, revision=study.revision)
    return done


def _print_summary(done: _Import, study_key: int | None, arguments: Namespace) -> None:
    found = done.differences
    added, changed, left_alone = map(len, (found.added, found.changed, found.left_alone))
    if arguments.json:
        counts = {"added": added, "changed": changed, "left_alone": left_alone, "removed": len(found.removed)}
        print_json({"study": study_key, "stored": not arguments.dry_run, **counts, **done.reading})
    else:
        summary = f"{added:,} added, {changed:,} changed, {left_alone:,} left alone"
        ending = "Nothing was stored." if arguments.dry_run else f"Stored as study {study_key}."
        print(printable(f"{done.content.name}: {summary}. {ending}"))


def _import(arguments: Namespace) -> int:
    title = (arguments.title or "").strip()
    check_name(title)
    findings = Findings()
    given = study_or_sheets(
        read_file(arguments.table), findings, encoding=arguments.encoding, delimiter=arguments.delimiter
    )
    start_django()
    migrate()
    user = user_named(arguments.user)
    service("history.journal").acting.set(lambda: user)
    scenario = scenario_named(user, arguments.into) if arguments.into else None
    if isinstance(given, Study):
        done = _from_study(given, title, scenario, arguments)
    else:
        done = _from_table(given, findings, title, scenario, arguments)
    if scenario and not arguments.json:
        _print_differences(done.differences)
    if not scenario and not arguments.dry_run:
        scenario = service("studies").create_study(owner=user, content=done.content)
    _print_summary(done, scenario.study_id if scenario else None, arguments)
    return 0
