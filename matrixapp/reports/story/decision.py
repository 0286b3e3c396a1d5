"""The decision: the answer, its main figures, and the other chapters' findings."""

from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, KeyNumber, Table
from matrixapp.reports.story.periods import differences
from matrixapp.reports.story.periods.wording import cost_word, steps_counted, sum_label
from matrixapp.reports.story.wording import (
    cash,
    first_that_fits,
    move_word,
    score_word,
    things,
    told_apart,
    whole_budget,
)
from matrixapp.study.answer import LimitUse
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.money import short
from matrixapp.study.periods.spans import Span
from matrixapp.study.plan.gauges import Gauge
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.headline import headline
from matrixapp.study.wording.results import counted, long_date, share

TOPIC = "The decision"
FEW_FINDINGS = 5  # with fewer, the assumptions are listed too
OUTDATED = "The study has changed since this plan was made. The report shows it as it was then."


def acceptance(report: Report) -> str:
    accepted = report.accepted
    return f"Accepted by {isolated(accepted.who)} on {long_date(accepted.day)}" if accepted else ""


def _title(report: Report) -> str:
    plan = "The plan" if report.is_proven else "The plan, which is not proven best,"
    deed = f"makes {counted(report.moved, move_word(report))}"
    if report.roadmap:
        deed = f"has {steps_counted(report, len(report.roadmap.tasks))}"
    return first_that_fits(
        headline(report.study, report.result, report.planned_moves),
        f"{plan} {deed} at a cost of {cash(report, report.cost)}",
    )


def _percent(part: Number, whole: Number) -> int | None:
    return min(int(words[:-1]), 100) if (words := share(part, whole)) else None


def _score_over_time(report: Report) -> KeyNumber:
    """A sum over the periods, which neither today's score nor the ideal one is."""
    label, idle = sum_label(report), report.result.do_nothing_value
    if not idle:
        return KeyNumber(label, short(report.value), "in total")
    if not report.gain:
        return KeyNumber(label, short(report.value), "as by doing nothing")
    planned, without = told_apart(report.value, idle)
    return KeyNumber(label, planned, f"against {without} by doing nothing")


def _score(report: Report) -> KeyNumber:
    if report.roadmap:
        return _score_over_time(report)
    today, ideal = report.result.current_value, report.result.ideal_value
    is_told_alone = not report.gain or (report.is_list and not today)
    number = short(report.value) if is_told_alone else " → ".join(told_apart(today, report.value))
    detail = f"of an ideal {short(ideal)}"
    return KeyNumber(score_word(report).capitalize(), number, detail, _percent(report.value, ideal))


def _cost(report: Report) -> KeyNumber:
    number, span, budget = cash(report, report.cost), report.result.cost_range, whole_budget(report)
    label = cost_word(report)
    if span and span[0] != span[2]:
        return KeyNumber(
            f"Likely {label.lower()}", number, f"from {cash(report, span[0])} to {cash(report, span[2])}"
        )
    if budget is not None:
        whole = Gauge(Span("", "cost", max=budget), LimitUse("", None, report.cost, None, budget), [])
        return KeyNumber(label, number, f"of a budget of {cash(report, budget)}", whole.percent)
    return KeyNumber(label, number, "in total")


def _changes(report: Report) -> KeyNumber:
    everyone = things(report.study, len(report.plan))
    if report.roadmap and not report.is_list:
        return KeyNumber("Steps", shown(len(report.roadmap.tasks)), f"among {everyone}")
    if not report.is_list:
        return KeyNumber("Moves", shown(report.moved), f"among {everyone}")
    chosen = sum(pot is not None for pot in report.plan.values())
    return KeyNumber("Chosen", shown(chosen), f"of {everyone}", _percent(chosen, len(report.plan)))


def _proof(report: Report) -> KeyNumber:
    if report.is_proven:
        detail = "and the cheapest such plan" if report.result.cheapest else "within the limits"
        return KeyNumber("The plan is", "Proven best", detail)
    bound = report.result.bound
    detail = (
        "it keeps every limit"
        if bound is None
        else f"the best may reach {told_apart(report.value, bound)[1]}"
    )
    return KeyNumber("The plan is", "Not proven", detail)


def _remarks(report: Report) -> list[str]:
    remarks = []
    if report.accepted:
        reason = report.accepted.reason
        remarks.append(f"{acceptance(report)}: {reason}" if reason else f"{acceptance(report)}.")
    if report.is_outdated:
        remarks.append(OUTDATED)
    if report.doubts:
        remarks.append(
            f"{counted(len(report.doubts), 'point')} to check before deciding: see the assumptions."
        )
    return remarks


def _why_nothing_changes(report: Report) -> str:
    one = report.study.noun.one
    if report.options.of_objects.stop > len(report.plan):
        if not report.is_proven:
            return (
                f"The plan {'takes no step' if report.roadmap else 'changes nothing'}, but is not proven best"
            )
        return "No change would add anything and also keep every limit and rule"
    if report.is_list:
        return f"No {one} is on offer: one needs a cost and a value before the plan can choose it"
    return f"No {one} has a move with a cost, and the plan can make no other"


def chapter(report: Report, findings: list[Chapter], assumptions: Chapter) -> Chapter:
    rows: list[list[Cell]] = [[each.topic, each.title] for each in findings]
    if not report.played.steps and (report.roadmap or not report.moved):
        rows.insert(0, ["Why", _why_nothing_changes(report)])
    if differences.finding(report) and differences.TOPIC not in (each.topic for each in findings):
        rows.insert(0, [differences.TOPIC, differences.finding(report)])
    if len(rows) < FEW_FINDINGS:
        rows.append([assumptions.topic, assumptions.title])
    return Chapter(
        TOPIC,
        _title(report),
        numbers=[_score(report), _cost(report), _changes(report), _proof(report)],
        remarks=_remarks(report),
        tables=[Table("The findings", ["", ""], rows, "tp")],
        notes=[] if report.is_proven else [f"{report.verdict}."],
    )
