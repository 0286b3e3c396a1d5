"""What holds the plan back: the limits and rules that bind, and the moves that they rule out."""

import numpy as np
from msgspec.structs import replace

from matrixapp.questions.loosening import Loosening
from matrixapp.reports.content import Report
from matrixapp.reports.story.more_money import featured_changes
from matrixapp.reports.story.parts import Cell, Chapter, KeyNumber, Table
from matrixapp.reports.story.periods.wording import duration, year
from matrixapp.reports.story.wording import (
    cash,
    cost_header,
    enough,
    first_that_fits,
    has_fine_bounds,
    less,
    limit_name,
    move_word,
    score_word,
    things,
    told_apart,
)
from matrixapp.study.matrix.criteria import total
from matrixapp.study.matrix.placement import best_first
from matrixapp.study.model.compile import Compiled
from matrixapp.study.numbers.exact import Number, shown, unscaled
from matrixapp.study.numbers.money import short
from matrixapp.study.periods.pins import pin_of, pins_in
from matrixapp.study.periods.spans import bound_in
from matrixapp.study.plan.gauges import Gauge
from matrixapp.study.plan.moves import PlannedMove, choice_of
from matrixapp.study.schema import Limit
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital, listing
from matrixapp.study.wording.results import allowance, counted, move_text, place, with_aside
from solver.analysis.effort import highest
from solver.arrays import first_maxima, maxima
from solver.clock import Clock

TOPIC = "What holds it back"
LOOSENED, UNDONE = "The limits, and what loosening them would add", "Left undone"  # the tables' titles
NOT_KNOWN = "Not known"
CARDS = 4
SECONDS = 3  # for the best plan without limits
CARD_LABEL = 30  # letters


def _with_bonuses(report: Report, move: PlannedMove) -> PlannedMove:
    gain, cost = report.played.bonuses_if(move.object, move.to)
    return PlannedMove(move.object, move.origin, move.to, total([move.gain, gain]), total([move.cost, cost]))


def _forgone(report: Report) -> list[PlannedMove]:
    """Each object's best move, if it beats the plan's, with its gain and cost over the plan's.

    First come those that a little more money would make, and then the largest gains. With periods, it has
    only objects that take no step.
    """
    options = report.options
    if not report.plan or (options.routes and report.study.actions):  # a route's cost lacks its actions
        return []
    (value, value_places), (cost, cost_places) = options.measure("value"), options.measure("cost")
    taken = choice_of(options, report.plan, report.played.steps)
    if options.ways:  # the plan's shared actions are taken as given
        value = np.where(options.ways.going_with(report.played.steps), value, value.min() - 1)
    is_best = value == maxima(value, options.starts)[options.owner]
    best = first_maxima(np.where(is_best, -cost, -cost.max() - 1), options.starts)[: len(report.plan)]
    taken = taken[: len(report.plan)]
    goals = options.routes.routes.goal[best] if options.routes else options.area[best]
    columns = (goals, value[best] - value[taken], cost[best] - cost[taken])
    moves = [
        PlannedMove(
            name, at, options.area_names[to], unscaled(gain, value_places), unscaled(paid, cost_places)
        )
        for (name, at), to, gain, paid in zip(
            options.today.items(), *(c.tolist() for c in columns), strict=True
        )
        if gain > 0
    ]
    if report.roadmap:
        busy = {task.object for task in report.roadmap.tasks}
        moves = [move for move in moves if move.object not in busy]
    elif report.study.bonuses:
        moves = [each for move in moves if (each := _with_bonuses(report, move)).gain > 0]
    featured = featured_changes(report)
    return sorted(moves, key=lambda move: (move.object not in featured, -move.gain))


def _held_back(report: Report, moves: list[PlannedMove]) -> Number:
    """What the plan would gain without limits and rules. Periods, shared actions or bonuses take a search."""
    study = report.study
    if not (study.periods or study.bonuses or any(action.shared for action in study.actions)):
        return total(move.gain for move in moves)
    free = Compiled(replace(study, limits=[], rules=[]), report.options)
    start = choice_of(report.options, report.plan, report.played.steps)
    best = highest(free.problem, Clock(SECONDS), start=start)
    return less(unscaled(best.value or 0, free.value_places), report.value)


def _binding(report: Report) -> list[Loosening]:
    """Largest gain first."""
    return report.bottlenecks.binding if report.bottlenecks else []


def _limit_of(report: Report, loosening: Loosening) -> Limit | None:
    limits = () if loosening.side == "rule" else report.study.limits
    return next((limit for limit in limits if limit.name == loosening.name), None)


def _culprits(report: Report, forgone: Number) -> str:
    binding = _binding(report)
    limits = [limit for each in binding if (limit := _limit_of(report, each))]
    names = list(dict.fromkeys(limit_name(report, limit) for limit in limits if not pin_of(limit)))
    pins, rules = len({limit.name for limit in limits if pin_of(limit)}), len(binding) - len(limits)
    by_rules = [counted(count, word) for count, word in ((pins, "pin"), (rules, "rule")) if count]
    by_limits = [counted(len(names), "limit")] if names else []
    verb = "holds" if len(names) + pins + rules == 1 else "hold"
    culprits = ([*names, *by_rules], [*by_limits, *by_rules])
    titles = [f"{capital(listing(each, 'and', len(each)))} {verb} the plan back" for each in culprits]
    free = told_apart(report.value, total([report.value, forgone]))[1]
    return first_that_fits(
        f"{titles[0]}; with no limits the {score_word(report)} could reach {free}", *titles
    )


def _is_below_ideal(report: Report) -> bool:
    if report.roadmap:
        return any(value < report.result.ideal_value for value in report.roadmap.values)
    return report.value != report.result.ideal_value


def _title(report: Report, forgone: Number) -> str:
    word = score_word(report)
    if not forgone:
        is_ideal = report.is_list or not _is_below_ideal(report)
        why = (
            f"it reaches the highest possible {word}" if is_ideal else "only new moves could raise the score"
        )
        return f"No limit holds the plan back: {why}"
    if _binding(report):
        return _culprits(report, forgone)
    if report.is_proven and report.bottlenecks and report.bottlenecks.exact:
        return f"No one limit or rule holds the plan back: it would take several to raise the {word}"
    pins = pins_in(report.study)
    full = sum(gauge.state in ("full", "just met") for gauge in report.gauges if gauge.limit.name not in pins)
    free = f"Without limits and rules, the {word} could be {short(forgone)} higher"
    return first_that_fits(
        f"{free}; the plan is at the edge of {counted(full, 'limit')}" if full else "", free
    )


def _relief(report: Report, loosening: Loosening) -> str:
    """Such as "€60 k more would add 4"."""
    adds = f"would add {short(less(loosening.plan.value if loosening.plan else 0, report.value))}"
    limit, old, new = _limit_of(report, loosening), loosening.old, loosening.new
    if limit is None or old is None or new is None:
        return f"Dropping it {adds}"
    if pin_of(limit) and new <= 0:
        return f"Lifting this pin {adds}"
    when = f" in {isolated(loosening.period)}" if loosening.period else ""
    if loosening.by_period:
        period, new = next(iter(loosening.by_period.items()))
        old, when = bound_in(limit, loosening.side, period) or 0, f" in each {year(report)}"
    change = enough(report, limit, less(max(old, new), min(old, new)))
    return f"{change} {'more' if new > old else 'less'}{when} {adds}"


def _is_of(loosening: Loosening, gauge: Gauge) -> bool:
    """Whether it changes that gauge's own number."""
    span = gauge.limit
    if loosening.side == "rule" or loosening.name != span.name:
        return False
    return span.period in (loosening.period, *loosening.by_period) if span.is_dated else not loosening.period


def _tightest_first(report: Report, gauges: list[Gauge]) -> list[Gauge]:
    """Those that bind, and then the fullest."""
    binding = _binding(report)
    return sorted(gauges, key=lambda gauge: (not any(_is_of(e, gauge) for e in binding), -gauge.percent))


def _if_loosened(report: Report, gauge: Gauge) -> str:
    found = report.bottlenecks
    if helpful := next((each for each in _binding(report) if _is_of(each, gauge)), None):
        return _relief(report, helpful)
    tried = [each.exact for each in (found.loosenings if found else ()) if _is_of(each, gauge)]
    return "No gain" if tried and all(tried) else NOT_KNOWN


def limits(report: Report) -> Table:
    """With the rules that bind."""
    binding, pins = _binding(report), pins_in(report.study)

    def row(gauge: Gauge) -> list[Cell]:
        assert gauge.use
        if gauge.limit.name in pins:
            return [isolated(gauge.limit.name), "", "Pinned", _if_loosened(report, gauge)]
        name = with_aside(isolated(gauge.limit.title), gauge.use.for_)
        return [name, gauge.used or 0, allowance(gauge.use), _if_loosened(report, gauge)]

    rows = list(map(row, _tightest_first(report, report.gauges)))
    rules = [each for each in binding if each.side == "rule"]
    tight = sum(any(_is_of(each, gauge) for each in binding) for gauge in report.gauges)
    rows[tight:tight] = [[each.name, "", "", _relief(report, each)] for each in rules]
    header = [
        "Limit or rule" if rules else "Limit",
        "Used",
        "Allowed",
        f"{capital(score_word(report))} if loosened",
    ]
    fine = has_fine_bounds(report)
    if all(row[-1] == NOT_KNOWN for row in rows):
        return Table("The use of limits", header[:3], [row[:3] for row in rows], "tnn", keeps_decimals=fine)
    return Table(LOOSENED, header, rows, "tnnp", keeps_decimals=fine)


def _in_place_of_the_plan(report: Report, move: PlannedMove) -> str:
    """Such as "Dogs → Stars, instead of Outside"."""
    kind, planned = report.study.kind, report.plan[move.object]
    if report.roadmap:  # drift may take it elsewhere, before the move or after
        return f"To {isolated(place(move.to, kind))}"
    words = move_text(move.origin, move.to, kind)
    return words if planned == move.origin else f"{words}, instead of {isolated(place(planned, kind))}"


def _left_undone(report: Report, forgone: list[PlannedMove]) -> Table:
    if report.is_list and all(move.origin is None and report.plan[move.object] is None for move in forgone):
        header = ["Not chosen", "Would add", cost_header(report, "Would cost")]
        rows: list[list[Cell]] = [[move.object, move.gain, move.cost] for move in forgone]
        whole = f"{things(report.study, len(rows))} not chosen that would add value"
        return Table(header[0], header, rows, "tnn", (1, 2), whole)
    word = move_word(report)
    header = [UNDONE, capital(word), f"Extra {score_word(report)}", cost_header(report, "Extra cost")]
    rows = [[move.object, _in_place_of_the_plan(report, move), move.gain, move.cost] for move in forgone]
    return Table(UNDONE, header, rows, "ttnn", (2, 3), f"{counted(len(rows), word)} left undone")


def _use(report: Report, gauge: Gauge) -> KeyNumber:
    amounts = (gauge.used or 0, gauge.bound)
    used, most = (cash(report, each) if gauge.limit.measure == "cost" else short(each) for each in amounts)
    return KeyNumber(gauge.limit.title, f"{shown(gauge.percent)}%", f"{used} of {most}", gauge.percent)


def _numbers(report: Report, forgone: Number) -> list[KeyNumber]:
    """The fullest limits, and what lies between the plan and the ideal."""
    word = score_word(report)
    gaps = [KeyNumber(f"{capital(word)} held back", short(forgone), "by all limits and rules together")]
    beyond = less(report.result.ideal_value, total([report.value, forgone]))
    if beyond > 0 and not report.is_list and not report.roadmap:
        gaps.append(
            KeyNumber(
                "Out of reach",
                short(beyond),
                f"of the ideal: {'nothing priced' if report.options.ways else 'no move'} leads there",
            )
        )
    capped = [
        each for each in report.gauges if (each.limit.max or 0) > 0 and len(each.limit.name) <= CARD_LABEL
    ]
    fullest = _tightest_first(report, capped)[: CARDS - len(gaps)]
    return [*(_use(report, gauge) for gauge in fullest), *gaps]


def _where_it_ends(report: Report) -> list[str]:
    """For a plan that leaves nothing undone."""
    study = report.study
    if report.is_list:
        return [
            f"Every {study.noun.one} that adds any value is chosen.",
            "Only new or better offers could add more.",
        ]
    best = best_first(study)[0]
    lower = {None, *(area.name for area in study.areas if area.value < best.value)}
    below = sum(area in lower for area in report.plan.values())
    points = [f"Every {study.noun.one} is in the best place that is open to it, so no limit is in its way."]
    if below and (report.roadmap or report.value < report.result.ideal_value):
        return [
            *points,
            f"Ranked below {isolated(best.name)}: {things(study, below)}. Price more moves to go further.",
        ]
    return [*points, "A higher budget or looser limit would add nothing."]


def chapter(report: Report) -> Chapter | None:
    moves = _forgone(report)
    has_choices = report.options.of_objects.stop > len(report.plan)
    is_ruled = any(rule.enabled for rule in report.study.rules) and (
        moves or (report.roadmap and _binding(report))
    )
    if not (report.gauges and has_choices) and not is_ruled:
        return None
    forgone = _held_back(report, moves)
    tables = [each for each in (limits(report), _left_undone(report, moves)) if each.rows]
    notes = []
    if not report.roadmap and any(report.plan[move.object] != move.origin for move in moves):
        notes.append(f"“Extra” is the difference from the {move_word(report)} that the plan makes instead.")
    if _binding(report):
        notes.append("Each limit or rule is loosened alone, by the least amount that was found to help.")
    if _binding(report) and not report.is_proven:
        notes.append("The plan is not proven best, so part of a gain may need no loosening.")
    if moves and report.roadmap:
        without = ", without bonuses" if report.study.bonuses else ""
        notes.append(f"What is left undone counts over {duration(report)}, at its best start{without}.")
    elif moves and report.study.bonuses:
        notes.append("Each counts the bonuses that it would earn or lose on its own.")
    points = [] if moves or forgone else _where_it_ends(report)
    numbers = _numbers(report, forgone)
    return Chapter(TOPIC, _title(report, forgone), numbers, tables=tables, points=points, notes=notes)
