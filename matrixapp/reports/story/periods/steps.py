"""What to do: each step, with its periods and what it costs in each."""

from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, Table
from matrixapp.reports.story.periods.wording import roadmap_of, steps_counted, year
from matrixapp.reports.story.steps import TOPIC
from matrixapp.reports.story.wording import cash, cost_header, first_that_fits, less, named
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.plan.tasks import Task
from matrixapp.study.review.naming import EVERYONE
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital
from matrixapp.study.wording.schedule import is_only_choosing, task_parts, task_words, timings

IN_ORDER = 90  # the most steps that are listed in the order of time


def _other_costs(report: Report) -> dict[str, list[Number]]:
    """What each period pays besides its steps, so that a total is the plan's."""
    roadmap = roadmap_of(report)
    staying = list(roadmap.costs)
    for task in roadmap.tasks:
        for t, cost in enumerate(task.costs, task.start):
            staying[t] = less(staying[t], cost)
    bonuses = [each.bonuses for each in roadmap.cash]
    others = {"Bonuses": bonuses, "Running costs, less income": list(map(less, staying, bonuses))}
    return {name: costs for name, costs in others.items() if any(costs)}


def _is_long(report: Report) -> bool:
    return len(roadmap_of(report).tasks) > IN_ORDER


def table(report: Report) -> Table:
    """In the order of time. A long one will be cut short, so it has the dearest first, and only steps."""
    study, roadmap, is_long = report.study, roadmap_of(report), _is_long(report)
    tasks = sorted(roadmap.tasks, key=lambda task: -task.cost) if is_long else roadmap.tasks
    who = capital(study.noun.one) + (", dearest first" if is_long else "")
    header = [who, "When", "What to do", cost_header(report)]
    rows: list[list[Cell]] = [
        [task.object or EVERYONE, time, task_words(study, task), task.cost]
        for task, time in zip(tasks, timings(study, tasks), strict=True)
    ]
    whole = steps_counted(report, len(rows))
    if not is_long:
        rows += [[name, "", "", total(costs)] for name, costs in _other_costs(report).items()]
    if is_only_choosing(study, roadmap.tasks):
        return Table(
            TOPIC, [*header[:2], header[3]], [[*row[:2], row[3]] for row in rows], "ttn", (2,), whole
        )
    return Table(TOPIC, header, rows, "ttpn", (3,), whole)


def _costs(task: Task, periods: int) -> list[Cell]:
    return [*[""] * task.start, *task.costs, *[""] * (periods - task.end - 1)]


def by_period(report: Report) -> Table:
    """With a column for each period's cost."""
    study, periods = report.study, roadmap_of(report).periods
    rows: list[list[Cell]] = [
        [
            task.object or EVERYONE,
            *task_parts(study, task),
            periods[task.start],
            periods[task.end],
            task.cost,
            *_costs(task, len(periods)),
        ]
        for task in roadmap_of(report).tasks
    ]
    rows += [[name, "", "", "", "", total(costs), *costs] for name, costs in _other_costs(report).items()]
    header = [capital(study.noun.one), "What to do", "What it changes", "Starts", "Ends", cost_header(report)]
    header += [f"Cost in {isolated(period)}" for period in periods]
    if not study.actions:
        header, rows = [*header[:2], *header[3:]], [[*row[:2], *row[3:]] for row in rows]
    texts = len(header) - len(periods) - 1
    title = f"Each step, and what it costs in each {year(report)}"
    return Table(title, header, rows, "t" * texts + "n" * (len(periods) + 1), range(texts, len(header)))


def _title(report: Report) -> str:
    tasks = roadmap_of(report).tasks
    cost = total(task.cost for task in tasks)
    amount = f"for {cash(report, cost)}" if cost >= 0 else f"which free {cash(report, -cost)}"
    if len(tasks) == 1:
        amount = amount.replace("which free", "which frees")
    whole = f"{'Carry out' if report.is_list else 'Take'} {steps_counted(report, len(tasks))}, {amount}"
    dearest, *others = sorted(tasks, key=lambda task: -task.cost)
    if not others or dearest.cost <= max(others[0].cost, 0):
        return whole
    name = named(report, dearest.object) if dearest.object else isolated(f"“{dearest.action}”")
    what = "is" if report.is_list or dearest.object is None else "is for"
    return first_that_fits(f"{whole}; the dearest {what} {name}, at {cash(report, dearest.cost)}", whole)


def chapter(report: Report) -> Chapter | None:
    if not roadmap_of(report).tasks:
        return None
    return Chapter(TOPIC, _title(report), tables=[table(report)], runs_on=not _is_long(report))
