"""The risks: the chance of breaking a limit if amounts are rough, and what any plan leans on."""

from typing import NamedTuple

from matrixapp.questions.risk import ASSUMPTION, Chance, Risk, risks
from matrixapp.questions.risk_margins import Exposure, Margin
from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, KeyNumber, Table
from matrixapp.reports.story.wording import (
    cash,
    cost_share,
    dearest_moves,
    first_that_fits,
    has_fine_bounds,
    less,
    limit_name,
    move_word,
    named,
    score_word,
)
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.obstacles import check_each_limit
from matrixapp.study.numbers.exact import shown
from matrixapp.study.numbers.money import short
from matrixapp.study.uncertain import is_uncertain
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital, listing
from matrixapp.study.wording.results import allowance, counted, grounds, share, with_aside

TOPIC = "The risks"
CHANCES = "Risk"  # the title of the table that a study with rough amounts has

ANY_PERIOD = "A limit is shown where it is fullest. Its chance is that of breaking it at any time."


class Weakness(NamedTuple):
    name: str
    words: str
    titles: tuple[str, ...] = ()  # if it can head the chapter
    number: KeyNumber | None = None


def _overrun_title(margin: Margin, what: str) -> str:
    if 100 * margin.room >= 1:
        return f"The plan can absorb an overrun of {margin.percent} before it breaks {what}"
    return f"{'An overrun of 1%' if margin.room else 'Any overrun'} would break {what}"


def _overrun(report: Report, exposure: Exposure) -> Weakness | None:
    """Of the limit on an estimate that has the least to spare."""
    if (margin := exposure.tightest) is None:
        return None
    name = limit_name(report, margin.limit)
    titles = [_overrun_title(margin, what) for what in (name, "a limit")] if margin.room < 1 else []
    if exposure.reliant:
        broken = "it" if exposure.reliant.limit is margin.limit else "another"
        titles = [f"{title}; one lost income could break {broken}" for title in titles]
    number = KeyNumber("Room for overruns", margin.percent, "before a limit breaks")
    return Weakness("Overruns", exposure.spare_words(margin, capital(name)), tuple(titles), number)


def _income(report: Report, exposure: Exposure) -> Weakness | None:
    if (margin := exposure.reliant) is None:
        return None
    name = limit_name(report, margin.limit)
    titles = tuple(f"One lost income would break {what}" for what in (name, "a limit"))
    return Weakness("Income", exposure.income_words(margin, name), titles)


def _reliance(report: Report) -> Weakness | None:
    gains, word = list(map(report.played.gain_of, report.planned_moves)), score_word(report)
    gain = max(gains)
    if not 0 < gain <= report.gain:
        return None
    first, part = report.planned_moves[gains.index(gain)], share(gain, report.gain)
    loss = f"the plan loses {part} of its gain"
    who, subjects = isolated(first.object), [named(report, first.object), f"one {move_word(report)}"]
    if (equals := gains.count(gain)) > 1:
        who = f"any one of {counted(equals, move_word(report))}"
        subjects = [who]
    words = f"If {who} falls through, the {word} is {short(gain)} lower."
    titles = tuple(f"If {each} falls through, {loss}" for each in subjects)
    return Weakness("Reliance", words, titles, KeyNumber("Largest gain", part, "of the plan's gain"))


def _sharing(report: Report) -> Weakness | None:
    """Of the shared action that most objects count on."""
    counting = {each.action.name: report.played.counting_on(each.action) for each in report.played.shared}
    name = max(counting, key=lambda each: len(counting[each]), default="")
    if not (names := counting.get(name)):
        return None
    who = isolated(names[0]) if len(names) == 1 else f"{shown(len(names))} {report.study.noun.many}"
    return Weakness("Shared action", f"Without “{isolated(name)}”, {who} would end in another area.")


def _concentration(report: Report) -> Weakness | None:
    dearest, *as_dear = dearest_moves(report)
    if len(report.planned_moves) < 2 or dearest.cost <= 0:
        return None
    costs = [move.cost for move in report.planned_moves]
    costs += [action.cost for action in report.played.shared] + [each.cost for each in report.played.bonuses]
    if max(costs) > dearest.cost:  # a shared action or a bonus costs more
        return None
    spending = total(cost for cost in costs if cost > 0)
    if report.roadmap:  # with the running costs
        spending = less(report.cost, total(each.income for each in report.roadmap.cash))
    part, whole = cost_share(dearest.cost, spending), "cost" if spending == report.cost else "spending"
    words = f"{isolated(dearest.object)} takes {part} of the {whole}, so check that estimate first."
    if as_dear:
        many = counted(1 + len(as_dear), move_word(report))
        words = f"{many} each take {part} of the {whole}, so no one estimate stands out."
    return Weakness("Largest cost", words, number=KeyNumber("Largest cost", part, f"of the plan's {whole}"))


def _borderline(report: Report) -> Weakness | None:
    names = [isolated(report.study.objects[k].name) for k in report.options.borderline]
    words = f"A small change in the figures would change the area of {listing(names, 'and')}."
    return Weakness("Borderline", words) if names else None


def _estimates(report: Report, exposure: Exposure) -> Weakness:
    if not is_uncertain(report.study):
        words = "Every cost is one figure with no range, so no chance of an overrun is known."
    elif exposure.ranged:
        words = "An amount with no range is taken to be exact, so the chance leaves out its overrun."
    else:
        words = exposure.why_no_chance
    return Weakness("Estimates", words)


def _proof(report: Report) -> Weakness:
    if report.is_proven:
        return Weakness("Proof", f"{grounds(report.result)}. It holds only for the figures given.")
    return Weakness("Proof", f"{report.verdict}. A better plan may exist.")


def _simulated(report: Report) -> Risk:
    check_each_limit(report.played.options)
    *_, found = risks(Compiled(report.study, report.played.options), report.played.choice)
    return found


def _chances(report: Report, found: Risk, exposure: Exposure) -> Table:
    fullest = {gauge.limit.name: gauge for gauge in sorted(report.gauges, key=lambda gauge: gauge.percent)}
    rows: list[list[Cell]] = []
    for chance in sorted(found.chances, key=lambda chance: -chance.share):
        if (gauge := fullest.get(chance.limit)) and (use := gauge.use):
            ends = use.range or [0, 0, 0]
            name = with_aside(isolated(gauge.limit.title), use.for_)
            rows.append([name, *ends, allowance(use), exposure.chance_words(chance)])
    header = ["Limit", "Low", "Likely", "High", "Allowed", "Chance of breaking it"]
    return Table(CHANCES, header, rows, "tnnnnn", keeps_decimals=has_fine_bounds(report))


def _chance_titles(report: Report, found: Risk) -> tuple[str, ...]:
    def title(overall: Chance, what: str) -> str:
        if not overall.certain:
            return f"The chance of breaking {what} is {overall.words.lower()}"
        if overall.share:
            return f"The plan is certain to break {what}, whatever the amounts turn out to be"
        return "The plan keeps every limit, wherever the amounts fall within their ranges"

    at_risk = [each.limit for each in found.chances if each.share or not each.certain]
    names = [limit_name(report, each) for each in report.study.limits if [each.name] == at_risk]
    return tuple(title(found.overall, what) for what in [*names, "a limit"])


def _weaknesses(report: Report, exposure: Exposure) -> list[Weakness]:
    """The gravest first, since a slide may have no room for the last."""
    found = [_overrun(report, exposure), _income(report, exposure), _estimates(report, exposure)]
    if report.planned_moves:
        found += [_sharing(report), _reliance(report), _concentration(report)]
    return [each for each in (*found, _borderline(report), _proof(report)) if each]


def chapter(report: Report) -> Chapter | None:
    exposure = Exposure(report.played)
    found = _weaknesses(report, exposure)
    titles = next((each.titles for each in found if each.titles), ())
    numbers = [each.number for each in found if each.number]
    rows: list[list[Cell]] = [[each.name, each.words] for each in found]
    tables, notes = [Table("What the plan leans on", ["", ""], rows, "tp")], []
    if exposure.ranged:
        try:
            risk = _simulated(report)
        except TooLargeError as error:
            notes.append(str(error))
        else:
            if (chances := _chances(report, risk, exposure)).rows:
                if exposure.is_told_by(risk.overall):
                    titles = _chance_titles(report, risk)
                    numbers.insert(0, KeyNumber("Chance", risk.overall.words, "of breaking any limit"))
                titles = titles or ("The limit with the least room counts no amount that has a range",)
                tables.insert(0, chances)
                notes += [risk.precision, ASSUMPTION, *([ANY_PERIOD] if report.roadmap else [])]
    if not titles:
        return None
    if len(numbers) < 2:
        numbers.append(KeyNumber("At stake", cash(report, report.cost), "the plan's whole cost"))
    return Chapter(TOPIC, first_that_fits(*titles), numbers, tables=tables, notes=notes)
