"""Bringing a file: a table, a workbook or a study file.

The browser keeps the file and sends it with each preview, so nothing is stored before Confirm.
"""

from contextlib import suppress
from dataclasses import dataclass, field

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from msgspec.structs import replace

from matrixapp.jobs.queue import submit, wait_for
from matrixapp.models import Scenario
from matrixapp.services.importing import import_actions, import_into, update_from_file
from matrixapp.services.open_panel import open_panel_of
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.sheets.actions.importing import ACTIONS, holds_actions, with_actions
from matrixapp.sheets.cells import Findings, Sheet
from matrixapp.sheets.differences import Differences, differences, differences_from_whole
from matrixapp.sheets.importing import Proposal, propose
from matrixapp.sheets.settings import CHOICES
from matrixapp.sheets.table.roles import INPUT, OUTPUT
from matrixapp.sheets.uploads import study_or_sheets
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import LONGEST_NAME, TooLargeError
from matrixapp.study.matrix.presets import PRESETS
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.numbers.styles import style
from matrixapp.study.plan.doubts import Doubt, about_today
from matrixapp.study.schema import Study
from matrixapp.views.fields import content_of
from matrixapp.views.importing.forms import ImportForm
from matrixapp.views.importing.preview import Preview
from matrixapp.views.importing.titles import title_from
from matrixapp.views.objects.today import Today
from matrixapp.views.plan.runs import WAIT_SECONDS
from matrixapp.views.workspace import browser_style, open_scenario, page, user_of


@dataclass
class Result:
    """What confirming would store, as far as reading the file has got."""

    whole: Study | None = None  # if the file is a whole study, and not a table
    differences: Differences | None = None
    refusal: str = ""  # why the whole study cannot take this one's place
    is_ready: bool = False
    today: Today | None = None
    oddities: list[Doubt] = field(default_factory=list)


@dataclass(frozen=True)
class ActionsPreview:
    changes: list[str]
    remarks: list[str]


class _Import:
    """One request of the page. It gathers what the preview shows, or stores and says where to go."""

    def __init__(self, request: HttpRequest, scenario: Scenario | None) -> None:
        self.request, self.scenario = request, scenario
        self.form = ImportForm(request.POST)
        self.upload = request.FILES.get("file")
        self.source = (self.upload.name or "") if self.upload else ""
        self.confirmed = "confirm" in request.POST
        self.preview: Preview | None = None  # of a table
        self.actions: ActionsPreview | None = None  # of a table of actions
        self.result = Result()
        self.faults: list[str] = []
        self.drawn: Study | None = None

    def show(self) -> HttpResponse:
        if self.actions:
            shown_now = {
                "scenario": self.scenario,
                "actions": self.actions,
                "faults": self.faults,
                "marks": CHOICES["decimal"],
                "mark": self.form.choice("decimal"),
            }
            return render(self.request, "importing/actions.html", shown_now)
        if self.drawn:
            options = Options(self.drawn)
            self.result.today = Today.of(options)
            if self.preview:
                self.result.oddities = list(about_today(options))
        context = {
            "scenario": self.scenario,
            "form": self.form,
            "preview": self.preview,
            "result": self.result,
            "faults": self.faults,
        }
        return render(self.request, "importing/preview.html", context)

    def respond(self) -> HttpResponse | None:
        data = content_of(self.upload) if self.upload else self.request.POST.get("pasted", "").encode()
        encoding = self.form.choice("encoding") if self.upload else ""
        findings = Findings()
        given = study_or_sheets(data, findings, encoding=encoding, delimiter=self.form.choice("delimiter"))
        if isinstance(given, Study):
            return self._whole(given)
        if self.scenario is None:
            return self._table(given, findings, None)
        stored = load_study(self.scenario)
        if self.request.GET.get("table") == ACTIONS or holds_actions(given, stored):
            return self._actions(given, findings, stored)
        return self._table(given, findings, stored)

    def _seen(self, field: str) -> int:
        """The revision that the preview was made from."""
        return int(text) if (text := self.form.text(field)).isdecimal() and len(text) < 19 else -1

    def _stored(self, scenario: Scenario, words: str, destination: str) -> HttpResponse:
        messages.success(self.request, words)
        return HttpResponse(headers={"HX-Redirect": reverse(destination, args=[scenario.pk])})

    def _whole(self, content: Study) -> HttpResponse | None:
        """Within a study, `update` says that it takes that study's place."""
        scenario = self.scenario
        if self.confirmed and not (scenario and self.form.text("confirm") == "update"):
            made = create_study(owner=user_of(self.request), content=content)
            return self._stored(made, "Opened as a new study.", "plan")
        self.result = Result(whole=content, is_ready=True)
        self.drawn = content
        if scenario:
            self._compare(scenario, content)
        if scenario and self.confirmed and not self.result.refusal:
            seen = self._seen("revision"), self._seen("scenario_revision")
            update_from_file(scenario=scenario, content=content, revisions=seen)
            return self._stored(scenario, "The study is updated from the file.", "plan")
        return None

    def _compare(self, scenario: Scenario, content: Study) -> None:
        """An open panel is not in the stored study's value, and the file's panel would be added to it."""
        open_panel = open_panel_of(scenario.study)
        compared = replace(content, panel=None) if open_panel else content
        self.result.differences = differences_from_whole(load_study(scenario), compared)
        if open_panel:
            self.result.differences.others[:0] = open_panel.additions(content.panel)
            try:
                open_panel.check(content)
            except StudyError as error:
                self.result.refusal = str(error)

    def _actions(self, sheets: list[Sheet], findings: Findings, before: Study) -> HttpResponse | None:
        assert self.scenario is not None
        self.actions = ActionsPreview([], [])
        after = with_actions(sheets, findings, before, self.form.choice("decimal"))
        changes = differences_from_whole(before, after).others
        self.actions = ActionsPreview(
            changes, [*findings.left_out, *(doubt.text for doubt in findings.doubts)]
        )
        if not self.confirmed:
            return None
        import_actions(study=self.scenario.study, before=before, after=after, revision=self._seen("revision"))
        return self._stored(self.scenario, "The actions are imported.", "actions")

    def _table(self, sheets: list[Sheet], findings: Findings, stored: Study | None) -> HttpResponse | None:
        scenario, form = self.scenario, self.form
        name = (form.text("name") or title_from(self.source))[:LONGEST_NAME]
        proposal = propose(sheets, findings, form.settings(self.source), stored or name)
        if merged := proposal.merged:
            if scenario is None:
                self._use_style_of(merged.study)
            form.complete(merged.study, is_new=scenario is None)
            self.result.differences = differences(proposal.base, merged)
        self.preview = Preview(proposal, sheets, form, name)
        self.result.is_ready = proposal.is_ready
        self.faults = self.preview.faults
        if merged and self.preview.can_draw:
            self.drawn = merged.study
        return self._store(proposal) if self.confirmed and proposal.is_ready and not form.faults else None

    def _use_style_of(self, study: Study) -> None:
        """A new study writes numbers as its file does, or else as the browser does."""
        usual = browser_style(self.request)
        study.number_style = study.number_style or usual
        if study.number_style != usual:
            self.form.foreign_style = study.number_style
        style.set(study.number_style)

    def _store(self, proposal: Proposal) -> HttpResponse:
        found = self.result.differences
        assert proposal.merged is not None and found is not None
        content = proposal.merged.study
        user = user_of(self.request)
        is_new = self.scenario is None
        if scenario := self.scenario:
            import_into(study=scenario.study, merged=proposal.merged, revision=self._seen("revision"))
        else:
            scenario = create_study(owner=user, content=content)

        words = f"Imported: {shown(len(found.added))} added, {shown(len(found.changed))} changed."
        if is_new and content.moves and any(limit.measure == "cost" for limit in content.limits):
            with suppress(TooLargeError):  # the Plan page says so
                run = start_run(scenario=scenario, author=user)
                submit(run)
                wait_for(run, WAIT_SECONDS)
            return self._stored(scenario, words, "plan")
        if any(role in (INPUT, OUTPUT) for role in proposal.table.roles.values()):
            return self._stored(scenario, words, "efficiency")
        if content.kind == "matrix" and is_new and not content.moves:
            return self._stored(scenario, f"{words} Next, say what the moves cost.", "default-costs")
        if content.kind == "matrix" and found.costs:
            return self._stored(scenario, words, "moves")
        return self._stored(scenario, words, "objects")


def import_table(request: HttpRequest, key: int | None = None) -> HttpResponse:
    scenario = open_scenario(request, key) if key else None
    if request.method != "POST":
        if scenario:
            return page(request, scenario, "importing/page.html", "", frame="workspace.html")
        return render(request, "importing/page.html", {"presets": PRESETS, "frame": "base.html"})
    if scenario is None:
        style.set(browser_style(request))
    work = _Import(request, scenario)
    try:
        if response := work.respond():
            return response
    except StudyError as error:
        work.faults = error.faults
    return work.show()
