"""`stratmatrix import`."""

from argparse import Namespace
from contextvars import copy_context
from importlib import import_module
from typing import Any

from msgspec.structs import replace

from matrixapp.cli.manage import migrate, start_django
from matrixapp.cli.printing.output import print_json, printable
from matrixapp.cli.stored import scenario_named, user_named
from matrixapp.cli.tables import proposal_for, report_reading
from matrixapp.sheets.cells import Findings
from matrixapp.sheets.differences import Differences, differences, differences_from_whole
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.studies import read_file
from matrixapp.sheets.uploads import study_or_sheets
from matrixapp.study.format.sizes import check_name
from matrixapp.study.schema import Study


def _print_differences(found: Differences) -> None:
    changed = (f"{name}: {description}" for name, description in found.descriptions)
    for line in [*changed, *(f"{name}: removed" for name in found.removed), *found.others]:
        print(printable(line))


def run(arguments: Namespace) -> int:
    return copy_context().run(_import, arguments)  # the user acts for this command alone


def _import(arguments: Namespace) -> int:
    findings, title = Findings(), (arguments.title or "").strip()
    check_name(title)
    given = study_or_sheets(
        read_file(arguments.table), findings, encoding=arguments.encoding, delimiter=arguments.delimiter
    )
    start_django()
    migrate()
    # These need Django to be set up.
    loading, studies, importing, journal = (
        import_module(f"matrixapp.services.{name}")
        for name in ("store.loading", "studies", "importing", "history.journal")
    )
    user = user_named(arguments.user)
    journal.acting.set(lambda: user)
    scenario: Any = scenario_named(user, arguments.into) if arguments.into else None
    reading: dict[str, object] = {"skipped": []}
    is_stored_now = scenario is not None and not arguments.dry_run
    if isinstance(given, Study):
        content, base = (
            given,
            loading.load_study(scenario) if scenario else replace(given, objects=[], moves=[]),
        )
        content.name = title or content.name
        found = differences_from_whole(base, content)
        if is_stored_now and not found.are_none:
            revisions = scenario.study.revision, scenario.revision
            importing.update_from_file(scenario=scenario, content=content, revisions=revisions)
    else:
        into = loading.load_study(scenario) if scenario else title or arguments.table.stem
        proposal, merged = proposal_for(
            arguments, given, findings, into, Settings(template=arguments.template)
        )
        found, content, reading = (
            differences(proposal.base, merged),
            merged.study,
            report_reading(proposal, merged),
        )
        if is_stored_now:
            importing.import_into(study=scenario.study, merged=merged, revision=scenario.study.revision)
    counts = [len(found.added), len(found.changed), len(found.left_alone)]
    if scenario and not arguments.json:
        _print_differences(found)
    if not scenario and not arguments.dry_run:
        scenario = studies.create_study(owner=user, content=content)
    summary = dict(zip(("added", "changed", "left_alone"), counts, strict=True))
    if arguments.json:
        print_json(
            {
                "study": scenario and scenario.study_id,
                "stored": not arguments.dry_run,
                **summary,
                "removed": len(found.removed),
                **reading,
            }
        )
    else:
        done = (
            "Nothing was stored."
            if arguments.dry_run or not scenario
            else f"Stored as study {scenario.study_id}."
        )
        print(
            printable(
                f"{content.name}: {counts[0]:,} added, {counts[1]:,} changed, {counts[2]:,} left "
                f"alone. {done}"
            )
        )
    return 0
