"""Does the panel's disagreement matter?"""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse

from matrixapp.models import Run, Scenario
from matrixapp.questions import disputes_wording as wording
from matrixapp.questions.catalogue import written
from matrixapp.questions.disputes import Disputes, DoesItMatter
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.errors import StudyError
from matrixapp.study.panel.agenda import Item, Matter, Voice
from matrixapp.study.schema import Study
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import open_scenario, page, paged

ROWS = 20
CAMPS, CAUSES = 4, 2  # of a step, before its details are opened


@dataclass(frozen=True)
class StepRow:
    study: Study
    found: Disputes
    matter: Matter

    @property
    def way(self) -> str:
        return wording.way_words(self.study, self.matter.course) if self.matter.course else ""

    @property
    def means(self) -> str:
        return wording.means_words(self.study, self.matter.course) if self.matter.course else ""

    @property
    def camps(self) -> list[tuple[str, list[str]]]:
        return list(wording.camps(self.study, self.matter).items())[:CAMPS]

    @property
    def other_voices(self) -> int:
        return len(self.matter.voices) - sum(len(members) for _, members in self.camps)

    @property
    def causes(self) -> list[tuple[str, str]]:
        return [
            (
                wording.cause_words(self.study, cause, self.matter.subject[0]),
                wording.evidence_words(self.matter, cause, members),
            )
            for cause, members in self.matter.causes[:CAUSES]
        ]

    @property
    def untraced(self) -> str:
        return wording.untraced_words(self.found, self.matter)

    def _voice(self, voice: Voice) -> tuple[str, str, list[str]]:
        cause = voice.dissent.cause
        numbers = (
            [wording.difference_words(self.study, each, self.matter.subject[0]) for each in cause.judgements]
            if cause
            else []
        )
        return (
            voice.member,
            wording.instead_words(self.study, self.matter.course, voice.dissent.course),
            numbers,
        )

    @property
    def voices(self) -> list[tuple[str, str, list[str]]]:
        """Each dissenter, what they would do, and the judgements that it turns on."""
        return list(map(self._voice, self.matter.voices))


def _agenda_row(study: Study, item: Item) -> Context:
    return {
        "title": wording.judgement_words(study, item.judgement),
        "agreed": wording.value_words(item.judgement, item.judgement.agreed),
        "numbers": list(wording.values_words(item).items()),
        "bearing": wording.bearing_words(item),
        "item": item,
    }


def _told(request: HttpRequest, study: Study, found: Disputes) -> Context:
    debate = found.debate
    lists = {"shared": debate.shared, "disputed": debate.disputed, "added": debate.added}
    return {
        "found": found,
        "sentence": wording.headline(study, found),
        "caveats": wording.caveats(found),
        "basis": wording.basis(found),
        "voters": len(debate.voters),
        "agenda": [_agenda_row(study, item) for item in debate.agenda],
        "members": [
            (each, wording.loss_words(each), wording.trial_words(study, each)) for each in found.verdicts
        ],
    } | {
        name: paged(request, [StepRow(study, found, each) for each in matters], ROWS, name)
        for name, matters in lists.items()
    }


@exploring("explore/disputes.html", needs_plan=False)
def _of_run(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    if unpacked.content.panel is None:  # it has closed since
        return {}
    thorough = DoesItMatter(thorough=True)
    first, further = Panel.of(run, DoesItMatter()), Panel.of(run, thorough)
    if first.inquiry is None:
        try:
            thorough.check(unpacked.options)
        except StudyError as error:
            return {"obstacle": str(error)}
    context: Context = {"panel": further if further.inquiry else first, "thorough": written(thorough)}
    # A thorough search begins again with the first member, and the page goes on showing them all.
    if known := [each.found for each in (further, first) if each.found]:
        context |= _told(request, unpacked.content, max(known, key=lambda found: len(found.verdicts)))
    return context


def disputes(request: HttpRequest, key: int) -> HttpResponse:
    """A run holds the answers of a panel that may have been opened again, when they are secret once more."""
    scenario = open_scenario(request, key)
    closed = scenario.study.panels.values_list("closed", flat=True).first()
    if not closed:
        return page(request, scenario, "explore/no_panel.html", "explore", is_open=closed is not None)
    return _of_run(request, key)
