"""Does the panel's disagreement matter? The steps that hold for all, and the judgements to talk about."""

from matrixapp.questions import disputes_wording as wording
from matrixapp.questions.disputes import Disputes
from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, KeyNumber, Table
from matrixapp.reports.story.wording import first_that_fits, score_word
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.panel.agenda import Debate, Matter
from matrixapp.study.panel.verdicts import Verdict
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted

TOPIC = "The panel"
AGENDA, STEPS, LOSSES = "Judgements to discuss", "Steps by member", "Losses by member"
FEW_ROWS = 4
NOT_APPLIED = "The panel’s result has not been applied, so its plan may not be the one in this report."


def _agenda(study: Study, debate: Debate) -> Table:
    rows: list[list[Cell]] = [
        [
            wording.judgement_words(study, item.judgement),
            wording.value_words(item.judgement, item.judgement.agreed),
            wording.dissenters_words(item),
            wording.bearing_words(item),
        ]
        for item in debate.agenda
    ]
    return Table(AGENDA, ["Worth the meeting’s time", "Panel", "Dissenters", "At stake"], rows, "pnpp")


def _step(study: Study, found: Disputes, matter: Matter) -> list[Cell]:
    way = wording.way_words(study, matter.course) if matter.course else "not in the plan"
    (first, who), *others = wording.camps(study, matter).items() or [("", [])]
    instead = f"{first} ({wording.who_words(who)})" if who else "–"
    instead += f"; {shown(len(matter.voices) - len(who))} otherwise" if others else ""
    cause = wording.cause_words(study, matter.causes[0][0], matter.subject[0]) if matter.causes else ""
    support = f"{shown(matter.support)} of {shown(len(matter.backers) + len(matter.voices))}"
    untraced = wording.untraced_words(found, matter) if who else "–"
    return [f"{wording.name_of(matter)}: {way}", support, instead, cause or untraced]


def _steps(study: Study, found: Disputes, debate: Debate) -> Table:
    if debate.disputed or debate.added:
        rows = [_step(study, found, each) for each in (*debate.disputed, *debate.shared, *debate.added)]
        return Table(STEPS, ["Step", "For", "Others would", "Turns on"], rows, "pnpp")
    ways = ((each, wording.course_words(study, each.course)) for each in debate.shared if each.course)
    rows = [[wording.name_of(each), way] for each, way in ways]
    return Table(STEPS, ["Holds for everyone", "Step"], rows, "tp")


def _loss(verdict: Verdict) -> Number:
    return verdict.loss or 0


def _losses(report: Report, found: Disputes) -> Table:
    rows: list[list[Cell]] = [
        [
            each.member,
            "no plan" if each.value is None else each.value,
            "–" if each.trial is None or each.trial.value is None else each.trial.value,
            wording.loss_words(each),
            wording.trial_words(report.study, each),
        ]
        for each in sorted(found.verdicts, key=_loss, reverse=True)
    ]
    header = ["Member", f"Their best {score_word(report)}", "The panel’s plan", "It loses", "Remark"]
    columns = len(header) if any(row[-1] for row in rows) else -1
    return Table(LOSSES, header[:columns], [row[:columns] for row in rows], "tnnnp"[:columns])


def _worst_off(found: Disputes) -> Verdict | None:
    """The member who loses most by the panel's plan, if any loses."""
    return max((each for each in found.verdicts if (each.loss or 0) > 0), key=_loss, default=None)


def _numbers(found: Disputes, debate: Debate) -> list[KeyNumber]:
    steps = f"of {counted(len(found.courses), 'step')}"
    last = KeyNumber("Members", shown(len(debate.voters)), "were compared")
    if worst := _worst_off(found):
        last = KeyNumber("Largest loss", wording.loss_words(worst), f"for {isolated(worst.member)}")
    return [
        KeyNumber("Hold for everyone", shown(len(debate.shared)), steps),
        KeyNumber("Disputed", shown(len(debate.disputed)), steps),
        last,
    ]


def _points(found: Disputes, debate: Debate) -> list[str]:
    """For a slide that has room for little but the agenda."""
    if not debate.agenda or len(debate.agenda) + len(found.courses) <= FEW_ROWS:
        return []
    lists = {"Hold for everyone": debate.shared, "Disputed": debate.disputed}
    named = {words: listing(list(map(wording.name_of, some)), "and", 3) for words, some in lists.items()}
    points = [f"{words}: {names}." for words, names in named.items() if names]
    if worst := _worst_off(found):
        loss = wording.loss_words(worst).lower()
        points.append(
            f"The largest loss against a member’s own best is {loss}, for {isolated(worst.member)}."
        )
    return points


def chapter(report: Report) -> Chapter | None:
    study, found = report.study, report.disputes
    if found is None or not (debate := found.debate).voters:
        return None
    tables = [_agenda(study, debate), _steps(study, found, debate), _losses(report, found)]
    return Chapter(
        TOPIC,
        first_that_fits(*(wording.headline(study, found, fully=each) for each in (True, False))),
        _numbers(found, debate),
        remarks=[*([] if found.is_applied else [NOT_APPLIED]), *wording.caveats(found)],
        tables=[table for table in tables if table.rows],
        points=_points(found, debate),
        notes=[wording.basis(found)],
    )
