"""Importing a table. The browser keeps the file and sends it with each preview, so nothing is stored before
Confirm.
"""

from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse

from matrixapp.jobs.queue import submit, wait_for
from matrixapp.models import Scenario
from matrixapp.services.importing import import_into
from matrixapp.services.loading import load_study
from matrixapp.services.runs import start_run
from matrixapp.services.studies import create_study
from matrixapp.sheets.cells import Findings, Sheet, letters, text_of
from matrixapp.sheets.dates import ORDERS
from matrixapp.sheets.differences import differences
from matrixapp.sheets.formats.delimited import DELIMITERS
from matrixapp.sheets.formats.encodings import ALPHABETS, OTHERS
from matrixapp.sheets.importing import Proposal, Settings, propose
from matrixapp.sheets.roles import INPUT, OUTPUT
from matrixapp.sheets.templates import PRICES, TEMPLATES
from matrixapp.sheets.uploads import skipped_rows, study_or_sheets
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers import Number
from matrixapp.study.numerals import typed_money
from matrixapp.study.presets import PRESETS
from matrixapp.study.schema import Shares, Study
from matrixapp.study.selection import POT, capacity_limit
from matrixapp.study.shares import OBJECTIVES, explanation
from matrixapp.views.forms.fields import content_of
from matrixapp.views.grids import today_context
from matrixapp.views.runs import WAIT_SECONDS
from matrixapp.views.workspace import open_scenario, page, user_of

SAMPLE_ROWS = 6
SAMPLE_COLUMNS = 120
ANSWERS = {
    "encoding": {name: name.capitalize() for name in ["utf-8", *ALPHABETS, *OTHERS]},
    "delimiter": {name: name.capitalize() for name in DELIMITERS},
    "decimal": {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"},
    "growth": {"percent": "12 is 12%", "fraction": "0.12 is 12%"},
    "dates": ORDERS,
}
LABELS = {
    "encoding": "Code page",
    "delimiter": "Between cells",
    "decimal": "Decimal mark",
    "growth": "Growth",
    "dates": "Dates",
}


def _answers(posted: QueryDict) -> dict[str, str]:
    """A question's radio buttons and the list of the same name are both in the form; either may answer."""
    return {
        key: next((value for value in posted.getlist(key) if value in known), "")
        for key, known in ANSWERS.items()
    }


def _amount(posted: QueryDict, field: str, findings: Findings) -> Number | None:
    try:
        number = typed_money(text) if (text := posted.get(field, "").strip()) else None
        if field == "lot" and number is not None and number <= 0:
            raise StudyError("it must be above 0.")
    except StudyError as error:
        findings.faults.append(f"{field.capitalize()}: {error}")
        return None
    return number


def _settings(posted: QueryDict, answers: dict[str, str], findings: Findings) -> Settings:
    def row(field: str) -> int | None:
        return int(text) if (text := posted.get(field, "").strip()).isdecimal() else None

    return Settings(
        template=template if (template := posted.get("template", "")) in TEMPLATES else "",
        sheet=posted.get("sheet", ""),
        header_row=row("header_row"),
        last_row=row("last_row"),
        decimal=answers["decimal"],
        growth=answers["growth"],
        dates=answers["dates"],
        shares=Shares(
            "money" if posted["objective"] == "money" else "rates", _amount(posted, "lot", findings) or 1
        )
        if "objective" in posted
        else None,
        roles={
            int(key[5:]): posted.get(key, "")
            for key in posted
            if key.startswith("role-") and key[5:].isdecimal()
        },
    )


def _table_context(proposal: Proposal, sheets: list[Sheet]) -> dict[str, Any]:
    table, merged = proposal.table, proposal.merged
    shown = list(table.headers)[:SAMPLE_COLUMNS]
    context = {
        "proposal": proposal,
        "sheets": [sheet.name for sheet in sheets if sheet.name and sheet.rows],
        "roles": proposal.roles,
        "columns": [
            (
                c,
                letters(c),
                table.headers[c],
                table.roles[c],
                [text_of(table.sheet.cell(row, c)) for row in table.rows[:SAMPLE_ROWS]],
            )
            for c in shown
        ],
        "skipped": skipped_rows(table),
        "faults": StudyError(*proposal.findings.faults).faults,
        "ready": proposal.is_ready,
    }
    if merged:
        context["differences"] = differences(proposal.base, merged)
    if proposal.template == PRICES:
        shares = (merged and merged.study.shares) or Shares()
        context |= {"shares": shares, "objectives": OBJECTIVES, "explanation": explanation(shares)}
    return context | (today_context(merged.study) if merged and proposal.is_ready else {})


def _stored(request: HttpRequest, scenario: Scenario, words: str, destination: str) -> HttpResponse:
    messages.success(request, words)
    return HttpResponse(headers={"HX-Redirect": reverse(destination, args=[scenario.pk])})


def _respond(request: HttpRequest, scenario: Scenario | None, context: dict[str, Any]) -> HttpResponse | None:
    """Fills `context` for the preview, or stores the import and returns where to go."""
    posted, upload, findings = request.POST, request.FILES.get("file"), Findings()
    answers, confirmed = _answers(posted), "confirm" in posted
    context["answers"] = [(key, LABELS[key], known, answers[key]) for key, known in ANSWERS.items()]
    data = content_of(upload) if upload else posted.get("pasted", "").encode()
    given = study_or_sheets(
        data, findings, encoding=answers["encoding"] if upload else "", delimiter=answers["delimiter"]
    )
    if isinstance(given, Study):
        if confirmed:
            return _stored(
                request, create_study(owner=user_of(request), content=given), "Opened as a new study.", "plan"
            )
        context |= {"whole": given, "ready": True, **today_context(given)}
        return None
    name = context["name"] = (
        posted.get("name", "").strip()
        or (PurePath(upload.name or "").stem if upload else "")
        or "Imported study"
    )
    budget = _amount(posted, "budget", findings)
    proposal = propose(
        given, findings, _settings(posted, answers, findings), load_study(scenario) if scenario else name
    )
    context |= _table_context(proposal, given)
    if not (confirmed and proposal.merged and proposal.is_ready):
        return None
    found = context["differences"]
    words = f"Imported: {len(found.added):,} added, {len(found.changed):,} changed."
    if scenario is None:
        content = proposal.merged.study
        if content.kind == "selection" and budget is not None:
            content.limits.insert(0, capacity_limit(POT, budget, [], only=True))
        scenario = create_study(owner=user_of(request), content=content)
        if content.kind == "selection" and budget is not None:
            submit(run := start_run(scenario=scenario, author=user_of(request)))
            wait_for(run, WAIT_SECONDS)
            return _stored(request, scenario, words, "plan")
    else:
        revision = posted.get("revision", "")
        import_into(
            study=scenario.study,
            merged=proposal.merged,
            revision=int(revision) if revision.isdecimal() else -1,
        )
    if any(role in (INPUT, OUTPUT) for role in proposal.table.roles.values()):
        return _stored(request, scenario, words, "efficiency")
    return _stored(
        request, scenario, words, "moves" if found.costs and scenario.study.kind == "matrix" else "objects"
    )


def import_table(request: HttpRequest, key: int | None = None) -> HttpResponse:
    scenario = open_scenario(request, key) if key else None
    context: dict[str, Any] = {"templates": TEMPLATES, "presets": PRESETS, "scenario": scenario}
    if request.method != "POST":
        if scenario:
            return page(request, scenario, "import.html", "", frame="workspace.html")
        return render(request, "import.html", context | {"frame": "base.html"})
    try:
        if response := _respond(request, scenario, context):
            return response
    except StudyError as error:
        context["faults"] = error.faults
    return render(request, "parts/import_preview.html", context)
