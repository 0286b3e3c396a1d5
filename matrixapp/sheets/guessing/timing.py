"""The columns that make a list of projects, or a table of moves, a plan by year."""

from collections import defaultdict
from math import isclose

from matrixapp.sheets.cells import FileQuestion, folded
from matrixapp.sheets.guessing.casting import Casting, holds_figures
from matrixapp.sheets.guessing.clues import CLOSE, WEAK, strength
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.settings import FIXED, HISTORY, ONE_PLAN, SLIP, UNTIMED
from matrixapp.sheets.table.headings import meaning_of_header
from matrixapp.sheets.table.roles import COST_IN_YEAR, DURATION, TIMING, USE_IN_YEAR
from matrixapp.sheets.table.table import Column
from matrixapp.sheets.table.timing import stamp_above, unit_in, window_role
from matrixapp.sheets.values.numbers import rough_number
from matrixapp.sheets.values.periods import NTH, Stamp, stamp_of
from matrixapp.study.errors import quoted
from matrixapp.study.schema import MEASURES
from matrixapp.study.wording.listing import listing

_BARE = frozenset({"year", "filler", "upfront", "total", "amount"})
_OF_DURATIONS = frozenset(
    {"duration", "years", "year", "months", "weeks", "thing", "filler", "upfront", "count"}
)
_OF_A_TOTAL = 5.5  # the strength of "Total 2027", above that of its parts
MOST_YEARS = 10  # a larger duration with no unit is hardly in years


def _is_run(stamps: list[Stamp]) -> bool:
    """Unlike "5-year cost" and "10-year cost"."""
    numbers = sorted(stamp.number for stamp in stamps)
    kinds = {stamp.kind == NTH for stamp in stamps}
    is_counted = numbers[0] <= 1 and numbers[-1] - numbers[0] == len(numbers) - 1
    return len(set(numbers)) == len(numbers) > 1 and len(kinds) == 1 and (is_counted or kinds == {False})


def _adds_up(whole: Column, parts: list[Column]) -> bool:
    """In most rows, give or take rounding."""
    rows = zip(*(column.cells.sample for column in (whole, *parts)), strict=True)
    figures = ([abs(rough_number(cell) or 0) for cell in row] for row in rows)
    agreeing = [isclose(first, sum(rest), rel_tol=0.01) for first, *rest in figures if first and any(rest)]
    return 3 * sum(agreeing) > 2 * len(agreeing)


class _Timing:
    def __init__(self, casting: Casting) -> None:
        self.casting = casting
        self.periods = casting.study.period_names()
        self.is_matrix = casting.study.kind == "matrix"
        self.series = self._series()
        self.dated = {column.number for columns in self.series.values() for column in columns}

    def _series(self) -> dict[str, list[Column]]:
        """The runs of columns that differ only in their year, by the rest of their header."""
        found: dict[str, list[tuple[Column, Stamp]]] = defaultdict(list)
        for column in self.casting.free:
            stamp = stamp_above(column, self.periods)
            if stamp and (column.cells.are_amounts or not column.cells.filled):
                found[folded(stamp.rest)].append((column, stamp))
        runs = {rest: each for rest, each in found.items() if _is_run([stamp for _, stamp in each])}
        return {rest: [column for column, _ in each] for rest, each in runs.items()}

    def _best(self, role: str, least: float) -> Column | None:
        """Among the columns that are for no one year."""
        found = self.casting.ranked(
            role, lambda c: holds_figures(c) and c.number not in self.dated, least=least
        )
        return self.casting.column(role) or (found[0].column if found else None)

    def _strength(self, rest: str) -> float:
        said = meaning_of_header(rest)
        if said.besides(_BARE):
            return 0 if said.has("low", "high") else strength("cost", said)
        return _OF_A_TOTAL if said.has("total") else WEAK

    def named_cost(self) -> Column | None:
        return self._best("cost", WEAK)

    def whole(self) -> Column | None:
        """The column of each project's whole cost."""
        totals = (c for c in self.casting.free if c.heading.meaning.is_just("total") and holds_figures(c))
        return self.named_cost() or next((c for c in totals if c.number not in self.dated), None)

    def costs(self) -> list[Column]:
        """Beside a whole cost that they do not add up to, they are something else, such as returns."""
        strengths = {rest: self._strength(rest) for rest in self.series}
        best = max([WEAK, *strengths.values()])
        chosen = [rest for rest, each in strengths.items() if each > best - CLOSE and each >= WEAK]
        columns = [column for rest in chosen for column in self.series[rest]]
        if whole := self.whole():
            every = [c for rest, each in strengths.items() if each >= WEAK for c in self.series[rest]]
            return next((parts for parts in (columns, every) if _adds_up(whole, parts)), [])
        is_named = any(strength("cost", meaning_of_header(rest)) >= WEAK for rest in chosen)
        value = self._best("value", WEAK)
        is_list = value and not value.heading.meaning.has("sales")  # beside sales, bare years are a history
        return columns if is_named or self.periods or is_list or self.is_matrix else []

    def uses(self) -> list[Column]:
        known = set(map(folded, self.casting.study.resource_names()))

        def is_resource(rest: str) -> bool:
            said = meaning_of_header(rest)
            is_money = max(strength("cost", said), strength("value", said)) >= WEAK
            return rest in known or (said.has("resource", "effort") and not is_money and rest not in MEASURES)

        return [column for rest, columns in self.series.items() if is_resource(rest) for column in columns]

    def windows(self) -> dict[str, Column]:
        found: dict[str, Column] = {}
        for column in self.casting.free:
            role = window_role(column.heading.title)
            if role and column.cells.share(lambda cell: stamp_of(cell, self.periods)) >= 0.5:
                found.setdefault(role, column)
        return found

    def duration(self) -> Column | None:
        for column in self.casting.free:
            said = meaning(column.heading.title)
            if said.has("duration", "years") and not said.besides(_OF_DURATIONS) and column.cells.filled:
                has_unit = unit_in(column.heading.whole) or unit_in(str(column.cells.filled[0]))
                if has_unit or column.cells.lie_within(0, MOST_YEARS):
                    return column
        return None

    def _spans_years(self, windows: dict[str, Column]) -> bool:
        stamps = (stamp_of(cell) for column in windows.values() for cell in column.cells.filled)
        return len({stamp.number for stamp in stamps if stamp}) > 1

    def take_as_one_plan(self, costs: list[Column], answer: str) -> None:
        """All the years added up, or only the last."""
        years = {
            column.number: stamp.number for column in costs if (stamp := stamp_above(column, self.periods))
        }
        if answer == HISTORY:
            costs = [column for column in costs if years[column.number] == max(years.values())]
        elif whole := self.whole():
            costs = [whole]
        for column in costs:
            self.casting.give(column, "cost-part" if len(costs) > 1 else "cost")

    def _price_moves(self, costs: list[Column]) -> None:
        if not self.whole():
            text = "The table has a cost for each year, and the study has no periods. What does a move cost?"
            self.casting.findings.ask(FileQuestion("timing", text, dict(ONE_PLAN)))
        self.take_as_one_plan(costs, UNTIMED)

    def offer(self, costs: list[Column], windows: dict[str, Column]) -> None:
        """The table makes one plan as it stands, and could make one by year."""
        if not costs and not self._spans_years(windows):
            return
        titles = listing([quoted(each.heading.title) for each in [*costs, *windows.values()]], "and")
        text = f"This is one plan, with no years. By {titles}, it could be a plan for each year."
        if COST_IN_YEAR not in self.casting.labels:
            self.casting.findings.left_out.append(f"{text} For that, spread the study over years first.")
            if self.is_matrix and costs:
                self._price_moves(costs)
            return
        answers = {
            FIXED: "to plan by year, with each in the years given",
            SLIP: "to plan by year, and let each start later",
        }
        self.casting.findings.doubt(FileQuestion("timing", text, answers))


def has_timing(casting: Casting) -> bool:
    """Whether the table has costs by year, or says when for a study with periods."""
    found = _Timing(casting)
    return bool(found.costs() or (found.periods and (found.windows() or found.duration())))


def take_timing(casting: Casting) -> None:
    """A table that has a column of costs stays one plan, unless the user or the study has periods in mind."""
    found, answer = _Timing(casting), casting.timing
    if found.is_matrix and not casting.has("to"):  # a column for each area leaves no place for years
        found.series.clear()
    costs, windows = found.costs(), found.windows()
    whole, has_cost = found.whole(), found.named_cost() is not None or casting.has("cost-part")
    if answer in (UNTIMED, HISTORY):
        if costs and not has_cost:
            found.take_as_one_plan(costs, answer)
        return
    is_wanted = answer or found.periods or any(map(casting.has, TIMING)) or (costs and not has_cost)
    if not is_wanted or COST_IN_YEAR not in casting.labels:
        found.offer(costs, windows)
        return
    singles = windows | {DURATION: found.duration(), "cost": whole if costs else None}
    for role, single in singles.items():
        if single and casting.is_open(role):
            casting.give(single, role)
    for role, columns in ((USE_IN_YEAR, found.uses()), (COST_IN_YEAR, costs)):
        for column in columns:
            casting.give(column, role)
