"""Words and figures that several chapters share."""

from decimal import ROUND_CEILING, Decimal
from fractions import Fraction

from matrixapp.reports.content import Report
from matrixapp.reports.drawing.scene import width_of
from matrixapp.reports.story.parts import LARGE
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.measures import is_on_the_whole
from matrixapp.study.numbers.exact import EXACT, Number, magnitude, places_of, tidy
from matrixapp.study.numbers.money import short, short_money
from matrixapp.study.numbers.numerals import without_currency
from matrixapp.study.periods.spans import Span
from matrixapp.study.plan.gauges import Gauge
from matrixapp.study.plan.moves import PlannedMove
from matrixapp.study.schema import Limit, Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import amount_of
from matrixapp.study.wording.results import counted, with_aside, worth_words

TITLE_EMS = 54  # two lines of a slide, or about 110 letters


def first_that_fits(*titles: str) -> str:
    """They go from the most telling to the shortest. A name is given whole or not at all."""
    given = list(filter(None, titles))
    return next((title for title in given if width_of(title, 1) <= TITLE_EMS), given[-1])


def less(first: Number, second: Number) -> Number:
    return tidy(EXACT.subtract(first, second))


def named(report: Report, name: str) -> str:
    """An object in a title."""
    return isolated(report.study.objects[report.options.object_number[name]].short_name or name)


def things(study: Study, count: int) -> str:
    """Such as "12 faculties"."""
    return counted(count, study.noun.one, study.noun.many)


def dearest_moves(report: Report) -> list[PlannedMove]:
    """All of the plan's moves that share the highest cost."""
    highest = max(move.cost for move in report.planned_moves)
    return [move for move in report.planned_moves if move.cost == highest]


def score_word(report: Report) -> str:
    return worth_words(report.study.kind).noun


def move_word(report: Report) -> str:
    return "change" if report.is_list else "move"


def cost_share(part: Number, spending: Number) -> str:
    """Rounded down. The spending is before any income."""
    percent = 100 * Fraction(part) // Fraction(spending)
    return f"{percent}%" if percent or not part else "under 1%"


def cost_header(report: Report, words: str = "Cost") -> str:
    return with_aside(words, report.study.currency)


def is_money(study: Study) -> bool:
    """Costs may also be in seconds or hours."""
    return not study.currency or bool(without_currency(study.currency)[1])


def cash(report: Report, amount: Number) -> str:
    return short_money(amount, report.study.currency)


def told_apart(first: Number, second: Number) -> tuple[str, str]:
    """Both rounded, but never to the same text unless they are equal."""
    texts = ((short(first, digits), short(second, digits)) for digits in range(3, 62))
    return next(pair for pair in texts if first == second or pair[0] != pair[1])


def score_change(report: Report, before: Number, after: Number) -> str:
    """Such as "raise the score from 44 to 68". With `after` only a little above, it gives the difference."""
    old, new = told_apart(before, after)
    if before == after:
        return f"keep the {score_word(report)} at {old}"
    verb = f"{'raise' if after > before else 'lower'} the {score_word(report)}"
    if (old, new) != (short(before), short(after)):
        return f"{verb} by {short(less(max(before, after), min(before, after)))}"
    return f"{verb} from {old} to {new}"


def main_budget(report: Report) -> Gauge | None:
    """The limit on all spending, or else the fullest of those on some of it."""
    budgets = [each for each in report.gauges if each.limit.measure == "cost" and each.limit.max is not None]
    return max(budgets, key=lambda each: (is_on_everything(each.limit), each.percent), default=None)


def has_fine_bounds(report: Report) -> bool:
    """Whether a use that is rounded to a whole amount could seem to break a limit that it keeps."""
    bounds = (bound for each in report.gauges for bound in (each.limit.min, each.limit.max) if bound)
    return any(places_of(bound) and magnitude(bound) >= LARGE for bound in bounds)


def is_on_everything(limit: Limit) -> bool:
    return limit.measure == "cost" and limit.actions is None and is_on_the_whole(limit)


def is_the_budget(report: Report, limit: Limit) -> bool:
    """Whether "the budget" can mean nothing else."""
    budget = main_budget(report)
    whole = {each.limit.name for each in report.gauges if is_on_everything(each.limit)}
    return budget is not None and whole == {budget.limit.name} == {limit.name}


def whole_budget(report: Report) -> Number | None:
    """What the budget allows the plan in all, if there is the one. It may leave some period open."""
    budget = main_budget(report)
    if budget is None or not is_the_budget(report, budget.limit):
        return None
    most = next(each.max for each in report.study.limits if each.name == budget.limit.name)
    if not isinstance(most, dict):
        return most
    return total(most.values()) if len(most) == len(report.study.periods) else None


def limit_name(report: Report, limit: Limit) -> str:
    """Within a sentence. A span's name says when it holds."""
    name = "the budget" if is_the_budget(report, limit) else isolated(f"“{limit.name}”")
    return f"{name} {limit.when}" if isinstance(limit, Span) and limit.when else name


def enough(report: Report, limit: Limit, amount: Number) -> str:
    """An amount that something takes, in few digits. It is rounded up, so that it does suffice."""
    unit = Decimal(1).scaleb(Decimal(amount).adjusted() - 2)
    ample = tidy(Decimal(amount).quantize(unit, ROUND_CEILING, EXACT))
    return cash(report, ample) if limit.measure == "cost" else amount_of(report.study, limit, ample)
