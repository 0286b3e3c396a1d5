"""Which combination is the most efficient at each of a range of budgets?"""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.questions.combination import BestCombination, Combination
from matrixapp.study.efficiency import Units
from matrixapp.study.errors import StudyError
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import scaled, shown, tidy, unscaled
from solver.clock import Clock

MOST_BUDGETS = 25
INCOMPARABLE = (
    "Scores at different budgets cannot be compared with one another: each combination is scored against "
    "those that it leaves out, and they change with the budget. A higher score does not mean a better budget."
)


def budgets_between(low: Number, high: Number, step: Number | None = None) -> tuple[Decimal, ...]:
    """Both ends, and each step between them. Without a `step` there are five budgets."""
    if not 0 <= low < high:
        raise StudyError("A range of budgets runs from 0 or more up to a larger amount.")
    if step is not None and step <= 0:
        raise StudyError("The step between budgets must be more than 0.")
    wholes, places = scaled([low, high, step or 0])
    first, last, stride = (100 * each for each in wholes.tolist())  # so that a quarter is whole
    stride = stride or (last - first) // 4
    if (count := 1 - (first - last) // stride) > MOST_BUDGETS:
        raise StudyError(
            f"That makes {shown(count)} budgets, and the most is {MOST_BUDGETS}. Take a larger step."
        )
    return tuple(Decimal(unscaled(each, places + 2)) for each in [*range(first, last, stride), last])


class Point(Struct):
    budget: Number
    best: Combination


class BudgetRange(Finding):
    input: str
    points: list[Point]

    @property
    def searching(self) -> bool:
        return any(point.best.searching for point in self.points)

    @property
    def progress(self) -> str:
        return f"Done {sum(not point.best.searching for point in self.points)} of {len(self.points)} budgets"


def _is_no_worse(new: Combination, old: Combination) -> bool:
    if new.exact or not old.selected:
        return True
    return new.efficiency is not None and old.efficiency is not None and new.efficiency >= old.efficiency


class BestAtEachBudget(Question, frozen=True):
    """`each` is asked with the limit on `input` at each of the `budgets`."""

    each: BestCombination
    input: str
    budgets: tuple[Decimal, ...]

    def at(self, budget: Decimal) -> BestCombination:
        return replace(self.each, budgets=tuple((dict(self.each.budgets) | {self.input: budget}).items()))

    def check(self, options: Options) -> None:
        if not 0 < len(self.budgets) <= MOST_BUDGETS:
            raise StudyError(f"A range has from 1 to {MOST_BUDGETS} budgets.")
        self.at(self.budgets[0]).check(options)

    def finding(self, found: dict[Decimal, Combination]) -> BudgetRange:
        unreached = Combination([], None, searching=True)
        points = [Point(tidy(budget), found.get(budget, unreached)) for budget in self.budgets]
        return BudgetRange(self.input, points, exact=all(point.best.exact for point in points))

    def ask(self, setting: Setting, clock: Clock) -> Iterator[BudgetRange]:
        """Each budget gets an even share of the time. What they leave goes to those that needed more."""
        units = Units(setting.compiled.study)
        found: dict[Decimal, Combination] = {}
        had: dict[Decimal, float] = {}  # seconds

        def search(budget: Decimal, seconds: float) -> Iterator[BudgetRange]:
            had[budget] = seconds
            for best in self.at(budget).findings(units, Clock(seconds, clock.stop)):
                if budget not in found:
                    found[budget] = best
                elif _is_no_worse(best, found[budget]):
                    found[budget] = replace(best, baseline=best.baseline or found[budget].baseline)
                yield self.finding(found)

        yield self.finding(found)
        for done, budget in enumerate(self.budgets):
            if not clock.out:
                yield from search(budget, clock.remaining / (len(self.budgets) - done))
        for budget, best in list(found.items()):
            if best.searching and not clock.out and clock.remaining > had[budget]:
                yield from search(budget, clock.remaining)
