"""Does the panel's disagreement matter?"""

from dataclasses import dataclass, replace

from django.http import HttpRequest, HttpResponse

from matrixapp.models import Run, Scenario
from matrixapp.questions import disputes_causes as causes
from matrixapp.questions import disputes_losses as losses
from matrixapp.questions import disputes_steps as steps
from matrixapp.questions import disputes_wording as wording
from matrixapp.questions.catalogue import written
from matrixapp.questions.disputes import Disputes, DoesItMatter
from matrixapp.questions.disputes_agenda import Point
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.services.store.loading import load_study
from matrixapp.study.errors import StudyError
from matrixapp.study.panel.agenda import Matter, Voice
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.panel.seeing import is_applied
from matrixapp.study.schema import Study
from matrixapp.study.wording.listing import names_apart
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import open_scenario, page, paged

ROWS = {"shared": 20, "disputed": 10, "added": 5}
CAMPS = 3  # of a step, before its details are opened


@dataclass(frozen=True)
class StepRow:
    study: Study
    found: Disputes
    matter: Matter

    @property
    def way(self) -> str:
        course = self.matter.course or self.matter.rider
        return steps.way_words(self.study, course) if course else ""

    @property
    def means(self) -> str:
        if course := self.matter.course:
            return steps.means_words(self.study, course)
        return steps.rider_words(self.study, self.found, self.matter)

    @property
    def cost(self) -> str:
        return steps.cost_words(self.study, self.matter)

    @property
    def same_end(self) -> str:
        return steps.same_end_words(self.study, self.matter)

    @property
    def _camps(self) -> list[tuple[str, list[str]]]:
        return list(steps.camps(self.study, self.matter, 1 if self.matter.course else CAMPS).items())[:CAMPS]

    @property
    def camps(self) -> list[tuple[str, str]]:
        return [(words, steps.who_words(members)) for words, members in self._camps]

    @property
    def other_voices(self) -> int:
        return len(self.matter.voices) - sum(len(members) for _, members in self._camps)

    @property
    def cause(self) -> tuple[str, str] | None:
        """The first, with what is known of it."""
        if not self.matter.causes:
            return None
        cause, members = self.matter.causes[0]
        reason = causes.reason_words(self.study, self.found, self.matter, cause, members)
        return causes.cause_words(self.study, cause, self.matter.subject[0]), reason

    @property
    def other_reasons(self) -> int:
        """The members whose dissent has another cause than the first."""
        return sum(len(members) for _, members in self.matter.causes[1:])

    @property
    def untraced(self) -> str:
        return causes.untraced_words(self.found, self.matter)

    @property
    def backers(self) -> str:
        return names_apart(self.matter.backers, len(self.matter.backers))

    def _voice(self, voice: Voice) -> tuple[str, str, list[str]]:
        study, alone = self.study, replace(self.matter, voices=[voice])
        own, cause = voice.dissent.course, voice.dissent.cause
        words = steps.instead_words(study, alone, own)
        words += f" ({steps.costs_words(study, [own.cost])})" if own.steps else ""
        if cause is None:
            return voice.member, words, [causes.untraced_words(self.found, alone)]
        numbers = [causes.difference_words(study, each, alone.subject[0]) for each in cause.judgements]
        return (
            voice.member,
            words,
            [*numbers, causes.reason_words(study, self.found, alone, cause, [voice.member])],
        )

    @property
    def voices(self) -> list[tuple[str, str, list[str]]]:
        """Each dissenter, what they would do, and why."""
        return list(map(self._voice, self.matter.voices))


def _told(request: HttpRequest, pool: Pool, found: Disputes) -> Context:
    study, debate = pool.study, found.debate
    lists = {"shared": debate.shared, "disputed": debate.disputed, "added": debate.added}
    return {
        "found": found,
        "sentence": wording.headline(study, found),
        "is_ruled_out": any(each.rules_out for each in found.verdicts),
        "summary": list(filter(None, [losses.breach_words(study, found), *wording.summary(study, found)])),
        "caveats": wording.caveats(found),
        "basis": wording.basis(found),
        "voters": len(debate.voters),
        "agenda": [Point(pool, item) for item in debate.agenda],
        "members": [
            (each, losses.loss_words(each), losses.trial_words(study, each)) for each in found.verdicts
        ],
    } | {
        name: paged(request, [StepRow(study, found, each) for each in matters], ROWS[name], name)
        for name, matters in lists.items()
    }


def _application(scenario: Scenario, run: Run, pool: Pool) -> str:
    """When the panel's result was applied: "before" the run, "since", or "never"."""
    if is_applied(pool.study, pool.agreed):
        return "before"
    if run.is_of(scenario):
        return "never"
    now = load_study(scenario)
    return "since" if now.panel and is_applied(now, Pool(now).agreed) else "never"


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
    pool = Pool(unpacked.content)
    context: Context = {
        "panel": further if further.inquiry else first,
        "thorough": written(thorough),
        "applied": _application(scenario, run, pool),
    }
    # A thorough search begins again with the first member, and the page goes on showing them all.
    if known := [each.found for each in (further, first) if each.found]:
        context |= _told(request, pool, max(known, key=lambda found: len(found.verdicts)))
    return context


def disputes(request: HttpRequest, key: int) -> HttpResponse:
    """A run holds the answers of a panel that may have been opened again, when they are secret once more."""
    scenario = open_scenario(request, key)
    closed = scenario.study.panels.values_list("closed", flat=True).first()
    if not closed:
        return page(request, scenario, "explore/no_panel.html", "explore", is_open=closed is not None)
    return _of_run(request, key)
