"""Does the panel's disagreement matter? The steps that hold for all, and the judgements to talk about."""

from matrixapp.questions import disputes_causes as causes
from matrixapp.questions import disputes_losses as losses
from matrixapp.questions import disputes_steps as steps
from matrixapp.questions import disputes_wording as wording
from matrixapp.questions.disputes import Disputes
from matrixapp.questions.disputes_agenda import MARK, Point
from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, KeyNumber, Table
from matrixapp.reports.story.wording import cash, first_that_fits, score_word
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.money import short_money
from matrixapp.study.panel.agenda import Debate, Matter
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.panel.verdicts import Verdict, by_subject
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import names_apart
from matrixapp.study.wording.results import counted, with_aside

TOPIC = "The panel"
AGENDA, STEPS, LOSSES = "Judgements to discuss", "Steps by member", "Losses by member"
FEW_ROWS = 4
NAMED = 5  # steps that one line of a slide lists


def _is_reported(report: Report, found: Disputes) -> bool:
    """Whether the panel's plan is the one that the rest of the report is about."""
    plan = found.plan
    if plan is None or (plan.cost, plan.named(report.options)) != (report.cost, report.plan):
        return False
    return by_subject(plan.steps) == by_subject(report.played.steps)


def _title(report: Report, found: Disputes) -> str:
    """The summary has it among the findings about the report's own plan, so it says if it is of another."""
    if found.is_applied or found.plan is None:
        return first_that_fits(*wording.headlines(report.study, found, wording.naming_of(found)))
    which = "the same" if _is_reported(report, found) else "another"
    lead = f"The panel’s result, if applied, would give {which} plan"
    return first_that_fits(
        *(f"{lead}. {each}" for each in wording.headlines(report.study, found, wording.IT))
    )


def _agenda(study: Study, debate: Debate) -> Table:
    pool = Pool(study)
    points = [Point(pool, item) for item in debate.agenda]
    rows: list[list[Cell]] = [
        [each.title, each.agreed, each.line, steps.who_words(list(each.item.values)), each.bearing(1)]
        for each in points
    ]
    header = ["Worth the meeting’s time", "Panel", "Members", f"{MARK} Whose plan turns on it", "At stake"]
    return Table(AGENDA, header, rows, "pnppp")


def _step(study: Study, found: Disputes, matter: Matter) -> list[Cell]:
    way = steps.way_words(study, matter.course) if matter.course else "not in the plan"
    if matter.rider:
        way = f"{steps.way_words(study, matter.rider)} by {steps.riding_words(study, found, matter.name)}"
    (first, who), *others = steps.camps(study, matter).items() or [("", [])]
    instead = f"{first} ({steps.who_words(who)})" if who else "–"
    instead += f"; {shown(len(matter.voices) - len(who))} otherwise" if others else ""
    cause = causes.cause_words(study, matter.causes[0][0], matter.subject[0]) if matter.causes else ""
    support = f"{shown(matter.support)} of {shown(matter.votes)}"
    untraced = causes.untraced_words(found, matter) if who else "–"
    cost = matter.course.cost if matter.course else f"adds {steps.cost_words(study, matter)}"
    return [f"{steps.name_of(matter)}: {way}", cost, support, instead, cause or untraced]


def _steps(study: Study, found: Disputes, debate: Debate) -> Table:
    cost = with_aside("Cost", study.currency)
    if debate.disputed or debate.added:
        rows = [_step(study, found, each) for each in (*debate.disputed, *debate.shared, *debate.added)]
        return Table(STEPS, ["Step", cost, "For", "Others would", "Turns on"], rows, "pnnpp")
    rows = [
        [steps.name_of(each), steps.course_words(study, each.course), each.course.cost]
        for each in debate.shared
        if each.course
    ]
    return Table(
        STEPS,
        ["By that member’s judgements" if found.is_alone else "Holds for everyone", "Step", cost],
        rows,
        "tpn",
    )


def _loss(verdict: Verdict) -> Number:
    return verdict.loss or 0


def _losses(report: Report, found: Disputes) -> Table:
    rows: list[list[Cell]] = [
        [
            each.member,
            "no plan" if each.value is None else each.value,
            "–" if each.trial is None or each.trial.value is None else each.trial.value,
            losses.loss_words(each),
            losses.trial_words(report.study, each),
        ]
        for each in sorted(found.verdicts, key=lambda each: (each.rules_out, _loss(each)), reverse=True)
    ]
    header = ["Member", f"Their best {score_word(report)}", "The panel’s plan", "It loses", "Remark"]
    columns = len(header) if any(row[-1] for row in rows) else -1
    return Table(LOSSES, header[:columns], [row[:columns] for row in rows], "tnnnp"[:columns])


def _worst_off(found: Disputes) -> Verdict | None:
    """Of the members for whom the panel's plan is allowed, the one who loses most by it, if any loses."""
    losing = (each for each in found.verdicts if not each.rules_out and _loss(each) > 0)
    return max(losing, key=_loss, default=None)


def _numbers(report: Report, found: Disputes, debate: Debate) -> list[KeyNumber]:
    def card(label: str, some: list[Matter]) -> KeyNumber:
        cost = f", for {cash(report, wording.cost_of(some))}" if some else ""
        return KeyNumber(label, shown(len(some)), f"of {counted(len(found.courses), 'step')}{cost}")

    last = KeyNumber("Members", shown(len(debate.voters)), "were compared")
    if against := sum(each.rules_out for each in found.verdicts):
        last = KeyNumber(
            "Not allowed as seen by", shown(against), f"of {counted(len(found.members), 'member')}"
        )
    elif worst := _worst_off(found):
        last = KeyNumber("Largest loss", losses.loss_words(worst), f"for {isolated(worst.member)}")
    return [card("Hold for everyone", debate.shared), card("Disputed", debate.disputed), last]


def _named(study: Study, label: str, some: list[Matter]) -> str:
    """Such as "Disputed, for €700 k: Law; Music"."""
    if not some:
        return ""
    cost = wording.cost_of(some)
    money = f", for {short_money(cost, study.currency)}" if cost else ""
    return f"{label}{money}: {names_apart([each.name for each in some], NAMED)}."


def _points(study: Study, found: Disputes, debate: Debate) -> list[str]:
    """For a slide that has room for little but the agenda."""
    if not debate.agenda or len(debate.agenda) + len(found.courses) <= FEW_ROWS:
        return []
    points = [
        _named(study, "Not disputed", debate.shared),
        _named(study, "Disputed", debate.disputed),
        "" if debate.shared else wording.same_ends_words(study, found),
    ]
    if worst := _worst_off(found):
        lead = "Among the other members, the" if any(each.rules_out for each in found.verdicts) else "The"
        loss = losses.loss_words(worst).lower()
        points.append(
            f"{lead} largest loss against a member’s own best is {loss}, for {isolated(worst.member)}."
        )
    return list(filter(None, points))


def chapter(report: Report) -> Chapter | None:
    study, found = report.study, report.disputes
    if found is None:
        return None
    debate = found.debate
    if not debate.voters and not any(each.rules_out for each in found.verdicts):
        return None
    tables = [_agenda(study, debate), _steps(study, found, debate)]
    tables += [] if found.is_alone else [_losses(report, found)]
    return Chapter(
        TOPIC,
        _title(report, found),
        [] if found.is_alone else _numbers(report, found, debate),
        remarks=list(filter(None, [losses.breach_words(study, found), *wording.caveats(found)])),
        tables=[table for table in tables if table.rows],
        points=_points(study, found, debate),
        notes=[wording.basis(found)],
    )
