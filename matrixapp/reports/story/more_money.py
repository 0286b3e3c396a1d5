"""What more money buys: the frontier of one limit."""

from fractions import Fraction
from functools import partial
from itertools import islice

from matrixapp.questions.base import Plan
from matrixapp.questions.frontier import CUT, FAR, NEAR, Curve, Point
from matrixapp.reports.content import Report
from matrixapp.reports.drawing.charts import frontier_scene
from matrixapp.reports.story.parts import Cell, Chapter, Figure, Table
from matrixapp.reports.story.periods.differences import from_the_plan, in_brief, in_words
from matrixapp.reports.story.periods.wording import year
from matrixapp.reports.story.wording import (
    cost_header,
    enough,
    first_that_fits,
    has_fine_bounds,
    is_money,
    is_the_budget,
    less,
    limit_name,
    move_word,
    named,
    score_change,
    score_word,
    things,
)
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.plan.moves import Places, choices_for, differences
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import amount_of
from matrixapp.study.wording.listing import capital, listing
from matrixapp.study.wording.results import counted, place

LONGEST_CHANGE = 80  # letters
DETAILED = 5  # the most changes that are named under the table
COMPARED = 2000  # objects, with the one that the title names
NAMED = 2  # the most changes that are told by name


def _used(curve: Curve) -> Number:
    """By the plan."""
    return next(amount for label, amount, _ in curve.marks if label == "The plan")


def _allowed(curve: Curve) -> Number:
    """What the plan has. It may use more than a limit that is switched off."""
    return max(curve.most or 0, _used(curve))


def _changes(report: Report, plan: Plan) -> Places:
    return differences(report.plan, plan.named(report.options))


def _dearer_and_better(report: Report, curve: Curve) -> list[Point]:
    """With the least loosening that helps, which a sampled frontier may have missed."""
    most, points = _allowed(curve), list(curve.frontier.points)
    for each in report.bottlenecks.binding if report.bottlenecks else ():
        is_same = (each.name, each.side, each.period) == (curve.limit.name, "max", curve.period)
        if is_same and not each.by_period and each.plan and each.new is not None:
            points.append(Point(each.new, each.plan))
    reached = max([report.value, *(point.plan.value for point in points if point.used <= most)])
    better = []
    for point in sorted(points, key=lambda point: (point.used, -point.plan.value)):
        if point.plan.value > reached:
            better.append(point)
            reached = point.plan.value
    return better


def _within(points: list[Point], curve: Curve, factor: Fraction) -> list[Point]:
    """The best of the points that take no more than this multiple of the limit, if any does."""
    return [point for point in points if Fraction(point.used) <= factor * Fraction(_allowed(curve))][-1:]


def _featured(better: list[Point], curve: Curve) -> Point:
    """The one that the title tells of."""
    return (_within(better, curve, NEAR) or better)[0]


def featured_changes(report: Report) -> Places:
    """What the title's amount would change, if that is little enough to be told by name."""
    if report.curve is None or report.roadmap or not (better := _dearer_and_better(report, report.curve)):
        return {}
    changes = _changes(report, _featured(better, report.curve).plan)
    return changes if len(changes) <= NAMED else {}


def _are_all_gains(report: Report, changes: Places) -> bool:
    def is_gain(name: str, to: str | None) -> bool:
        gains = {move.to: move.gain for move in choices_for(report.options, name)}
        return to is not None and gains[to] > gains[report.plan[name]]

    return all(is_gain(name, to) for name, to in changes.items())


def _brought(report: Report, changes: Places) -> str:
    """Such as "bring Law into Invest", if that is all that changes."""
    if not 0 < len(changes) <= NAMED or len(set(changes.values())) > 1 or not _are_all_gains(report, changes):
        return ""
    names = listing([named(report, name) for name in changes], "and")
    if report.is_list and all(report.plan[name] is None for name in changes):
        return f"add {names}"
    return f"bring {names} into {isolated(next(iter(changes.values())) or '')}"


def _when(report: Report, curve: Curve) -> str:
    """Such as " in 2028", for a limit by period."""
    most = curve.limit.max
    if not isinstance(most, dict):
        return ""
    periods = [curve.period] if curve.period else list(most)
    return f" in {isolated(periods[0])}" if len(periods) == 1 else f" in each {year(report)}"


def _what_it_buys(report: Report, curve: Curve, point: Point) -> str:
    extra = enough(report, curve.limit, less(point.used, _allowed(curve)))
    more = f"Raising {limit_name(report, curve.limit)} by {extra}"
    if is_the_budget(report, curve.limit):
        more = f"Another {extra}" if report.study.currency else f"Another {extra} in the budget"
    score = score_change(report, report.value, point.plan.value)
    if report.roadmap:
        return first_that_fits(
            f"{more}{_when(report, curve)} would {score}", f"Raising one limit would {score}"
        )
    changes = _changes(report, point.plan)
    brought = _brought(report, changes)
    only_adds = report.is_list and all(report.plan[name] is None for name in changes)
    adding = only_adds and f"add {things(report.study, len(changes))} and {score}"
    titles = [f"{more} would {outcome}" for outcome in (brought, adding, score) if outcome]
    return first_that_fits(*titles, f"Raising one limit would {score}")


def _buys_nothing(report: Report, curve: Curve) -> str:
    is_plain = is_the_budget(report, curve.limit) and is_money(report.study)
    name, when = limit_name(report, curve.limit), _when(report, curve)
    is_harmless = report.bottlenecks is not None and curve.limit.name in report.bottlenecks.harmless
    if not report.is_proven or not (curve.frontier.exact or is_harmless):
        found, doubt = "The search found no better plan", "but a longer one might"
        way = ("with more money" if is_plain else f"by raising {name}") + when
        return first_that_fits(f"{found} {way}, {doubt}", f"{found} by raising one limit, {doubt}")
    nothing = f"alone would not raise the {score_word(report)}"
    return first_that_fits(
        f"{'More money' if is_plain else f'Raising {name}'}{when} {nothing}", f"Raising one limit {nothing}"
    )


def _one_change(report: Report, name: str, to: str | None) -> str:
    who, where = isolated(name), isolated(place(to, report.study.kind))
    if report.is_list and (to is None or len(report.study.areas) == 1):
        return f"{who} is {'added' if to else 'dropped'}"
    return f"{who} stays put" if to == report.options.today[name] else f"{who} goes to {where}"


def _counted_changes(report: Report, changes: Places) -> str:
    """Such as "3 added, 1 dropped"."""
    today = report.options.today
    added = sum(report.plan[name] == today[name] for name in changes)
    dropped = sum(to == today[name] for name, to in changes.items())
    counts = {"added": added, "dropped": dropped, "changed": len(changes) - added - dropped}
    (what, count), *others = ((what, count) for what, count in counts.items() if count)
    first = counted(count, move_word(report)) if any(today.values()) else things(report.study, count)
    return ", ".join([f"{first} {what}", *(f"{shown(count)}\u00a0{what}" for what, count in others)])


def _change_words(report: Report, plan: Plan) -> str:
    if report.roadmap:
        return in_brief(from_the_plan(report, plan))
    changes = _changes(report, plan)
    if not changes and (plan.value, plan.cost) != (report.value, report.cost) and report.study.actions:
        return "Other actions, in the same areas"
    by_name = "; ".join(_one_change(report, name, to) for name, to in islice(changes.items(), NAMED))
    if len(changes) <= NAMED and len(by_name) <= LONGEST_CHANGE:
        return by_name or "Nothing"
    return _counted_changes(report, changes)


def _cuts(worse: list[Point]) -> list[Point]:
    """The last, and one about halfway."""
    return [*worse[-1:], *worse[len(worse) // 2 :][:1]]


def _steps(report: Report, curve: Curve, better: list[Point]) -> Table:
    """A cut, the plan, and the steps above it from the nearest to the last."""
    worse = [point for point in curve.frontier.points if point.plan.value < report.value]
    picked = [*_within(worse, curve, CUT), *better[:1], *better[-1:]]
    picked += [*_within(better, curve, NEAR), *_within(better, curve, FAR)] if better else _cuts(worse)
    rows: dict[Cell, list[Cell]] = {
        point.used: [point.used, point.plan.value, _change_words(report, point.plan)] for point in picked
    }
    most = _allowed(curve)
    rows[most] = [most, report.value, "This plan"]
    when = _when(report, curve)
    amount = cost_header(report, f"Budget{when}") if curve.limit.measure == "cost" else f"Limit{when}"
    header = [amount, capital(score_word(report)), "What changes"]
    ascending = [rows[used] for used in sorted(rows)]
    title = "The best plan at each amount"
    return Table(title, header, ascending, "nnp", needed=(0,), keeps_decimals=has_fine_bounds(report))


def _in_detail(report: Report, curve: Curve, point: Point) -> list[str]:
    """The changes of the title's step by name, where the table only counts them."""
    if report.roadmap:
        changes = [in_words(each) for each in from_the_plan(report, point.plan)]
    else:
        first = islice(_changes(report, point.plan).items(), DETAILED + 1)
        changes = [_one_change(report, *each) for each in first]
    by_name = "; ".join(changes)
    if (
        not 0 < len(changes) <= DETAILED
        or len(by_name) > 3 * LONGEST_CHANGE
        or by_name == _change_words(report, point.plan)
    ):
        return []
    return [f"At {amount_of(report.study, curve.limit, point.used)}: {by_name}."]


def _equals(report: Report, point: Point) -> list[str]:
    """A title that names one object would otherwise pass a tie off as a finding."""
    changes = _changes(report, point.plan)
    if report.options.ways or report.roadmap or len(changes) != 1 or not _brought(report, changes):
        return []
    ((name, to),) = changes.items()
    own = next(move for move in choices_for(report.options, name) if move.to == to)
    count = sum(
        (move.to, move.gain, move.cost) == (to, own.gain, own.cost)
        for other in islice(report.plan, COMPARED)
        if other != name and report.plan[other] == report.plan[name]
        for move in choices_for(report.options, other)
    )
    if not count:
        return []
    noun, least = report.study.noun, "At least " if len(report.plan) > COMPARED else ""
    others = counted(count, f"other {noun.one}", f"other {noun.many}")
    return [f"{least}{others} would bring as much for the same cost."]


def _points(report: Report, curve: Curve, better: list[Point]) -> list[str]:
    points = []
    within = [each.plan.value for each in curve.frontier.points if each.used <= _allowed(curve)]
    if curve.limit.enabled and max(within, default=report.value) > report.value:
        points.append(
            f"Another plan would {score_change(report, report.value, max(within))} within the limit."
        )
    if better and curve.frontier.exact:
        last = enough(report, curve.limit, better[-1].used)
        points.append(f"Beyond {last}{_when(report, curve)}, more would buy nothing on its own.")
    if not curve.limit.enabled:
        points.append("This limit is switched off, so the plan need not keep it.")
    elif not better and (used := _used(curve)) < _allowed(curve):
        points.append(f"{enough(report, curve.limit, used)}{_when(report, curve)} is enough for this plan.")
    return points


def chapter(report: Report) -> Chapter | None:
    if (curve := report.curve) is None or curve.most is None:  # no one amount is what the plan has
        return None
    better = _dearer_and_better(report, curve)
    if not better and len(curve.frontier.points) < 2:
        return None
    points = _points(report, curve, better)
    if better:
        step = _featured(better, curve)
        title = _what_it_buys(report, curve, step)
        points = [*_in_detail(report, curve, step), *_equals(report, step), *points]
    else:
        title = _buys_nothing(report, curve)
    return Chapter(
        "What more money buys"
        if curve.limit.measure == "cost" and is_money(report.study)
        else "What more buys",
        title,
        figure=Figure(
            partial(frontier_scene, curve, score=f"Best {score_word(report)}"),
            least_width=420,
            height_on_paper=320,
        ),
        tables=[_steps(report, curve, better)],
        points=points,
    )
