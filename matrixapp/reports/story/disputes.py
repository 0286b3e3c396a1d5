"""Does the panel's disagreement matter? The steps that hold for all, and the judgements to talk about."""

from matrixapp.questions import disputes_wording as wording
from matrixapp.questions.disputes import Disputes
from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, KeyNumber, Table
from matrixapp.reports.story.wording import first_that_fits, score_word
from matrixapp.study.numbers.exact import shown
from matrixapp.study.numbers.money import short
from matrixapp.study.panel.agenda import Debate, Matter
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted, share

TOPIC = "The panel"
AGENDA, STEPS, LOSSES = "Judgements to discuss", "Steps by member", "Losses by member"
FEW_STEPS = 3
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
    cause = wording.cause_words(study, matter.causes[0][0]) if matter.causes else ""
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


def _losses(report: Report, found: Disputes) -> Table:
    rows: list[list[Cell]] = [
        [
            each.member,
            "no plan" if each.value is None else each.value,
            "–" if each.trial is None or each.trial.value is None else each.trial.value,
            wording.loss_words(each),
            wording.trial_words(report.study, each),
        ]
        for each in found.verdicts
    ]
    header = ["Member", f"Their best {score_word(report)}", "The panel’s plan", "It loses", "Remark"]
    columns = len(header) if any(row[-1] for row in rows) else -1
    return Table(LOSSES, header[:columns], [row[:columns] for row in rows], "tnnnp"[:columns])


def _numbers(found: Disputes, debate: Debate) -> list[KeyNumber]:
    steps = f"of {counted(len(found.courses), 'step')}"
    numbers = [
        KeyNumber("Hold for everyone", shown(len(debate.shared)), steps),
        KeyNumber("Disputed", shown(len(debate.disputed)), steps),
    ]
    if known := [each for each in found.verdicts if each.loss is not None]:
        worst = max(known, key=lambda each: each.loss or 0)
        loss = max(worst.loss or 0, 0)
        part = share(loss, worst.value or 0) if loss else ""
        whose = "by any member’s own judgements" if not loss else f"for {isolated(worst.member)}"
        numbers.append(
            KeyNumber("Largest loss", short(loss), f"{part} of the best {whose}" if part else whose)
        )
    return numbers


def _points(debate: Debate) -> list[str]:
    """For a slide that has room for the agenda alone."""
    if not debate.disputed or len(debate.disputed) + len(debate.shared) <= FEW_STEPS:
        return []
    lists = {"Hold for everyone": debate.shared, "Disputed": debate.disputed}
    named = {words: listing(list(map(wording.name_of, some)), "and") for words, some in lists.items()}
    return [f"{words}: {names}." for words, names in named.items() if names]


def chapter(report: Report) -> Chapter | None:
    study, found = report.study, report.disputes
    if found is None or not (debate := found.debate).voters:
        return None
    tables = [_agenda(study, debate), _steps(study, found, debate), _losses(report, found)]
    return Chapter(
        TOPIC,
        first_that_fits(wording.headline(study, found), wording.headline(study, found, naming=False)),
        _numbers(found, debate),
        remarks=[*([] if found.is_applied else [NOT_APPLIED]), *wording.caveats(found)],
        tables=[table for table in tables if table.rows],
        points=_points(debate),
        notes=[wording.basis(found)],
    )
