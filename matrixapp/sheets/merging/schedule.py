"""Each move's periods: what it costs and uses in each, and when it may start."""

from collections.abc import Iterable, Mapping

from msgspec import UNSET

from matrixapp.sheets.cells import FileQuestion
from matrixapp.sheets.merging.dating import written
from matrixapp.sheets.merging.outlays import sum_of
from matrixapp.sheets.merging.splitting import split
from matrixapp.sheets.merging.yearly import COST, Timed, Yearly
from matrixapp.sheets.settings import FIXED, FREE, HISTORY, ONE_PLAN, SLIP, UNTIMED, Settings
from matrixapp.sheets.table.roles import DEADLINE, DURATION, LATEST, START, WINDOWS
from matrixapp.sheets.values.columns import Columns
from matrixapp.study.errors import quoted
from matrixapp.study.schema import Amount, Move, Phase, Study
from matrixapp.study.uncertain import LIKELY, corner, words_of
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted

Profiles = dict[str, list[Amount]]
"""By measure, the amount in each of a move's periods."""

WAYS = {
    FIXED: "to keep each to its years",
    SLIP: "to let each start later",
    FREE: "to let each start in any year",
}


def _named(names: Iterable[str]) -> str:
    return listing([quoted(name) for name in names], "and")


def _profiles(move: Move) -> Profiles:
    phases = [Phase(0 if move.cost is UNSET else move.cost, move.uses or {}), *(move.later or ())]
    names = dict.fromkeys(name for phase in phases for name in phase.uses)
    uses = {name: [phase.uses.get(name, 0) for phase in phases] for name in names}
    return ({} if move.cost is UNSET and not move.later else {COST: [each.cost for each in phases]}) | uses


def _set_profiles(move: Move, profiles: Profiles, length: int) -> None:
    uses = {name: amounts for name, amounts in profiles.items() if name != COST}
    costs = profiles.get(COST)
    move.cost = costs[0] if costs else UNSET
    move.uses = {name: amounts[0] for name, amounts in uses.items()} or None
    move.later = [
        Phase(costs[k] if costs else 0, {name: amounts[k] for name, amounts in uses.items() if amounts[k]})
        for k in range(1, length)
    ] or None


class Schedule:
    """A project that the study has keeps what the table does not speak of."""

    def __init__(self, study: Study, columns: Columns, settings: Settings) -> None:
        self.columns, self.table, self.settings = columns, columns.table, settings
        self.is_new = not study.periods
        self.words = words_of(study)
        self.yearly = Yearly(study, columns, settings)
        self.names = self.yearly.calendar.names
        self.has_window = any(self.table.column(role) is not None for role in WINDOWS)
        self.way = settings.timing if settings.timing in WAYS else SLIP
        self.is_way_used = False
        # The projects of which the account has something to say.
        self.shared_out: dict[str, None] = {}
        self.unequal: dict[str, None] = {}
        self.postponed: dict[str, None] = {}
        self.sooner: dict[str, None] = {}

    def _fault(self, row: int, cause: str, *roles: str) -> None:
        found = (self.table.column(role) for role in (*roles, "name"))
        self.columns.fault(row, next((column for column in found if column is not None), 0), cause)

    def _length(self, timed: Timed, old: Move | None) -> int:
        before = 1 + len(old.later or ()) if old else 1
        if timed.duration or timed.busy:
            least = timed.duration or (1 if COST in timed.amounts else before)
            return max(least, len(timed.busy))
        if self.way == FIXED and timed.start is not None and timed.deadline is not None:
            return max(timed.deadline - timed.start + 1, 1)
        return before

    def _share_out(self, name: str, whole: Amount, length: int) -> list[Amount]:
        if length > 1:
            self.shared_out[name] = None
        return split(whole, [1] * length, self.words)

    def _updated(self, name: str, given: Amount, old: list[Amount]) -> list[Amount]:
        """One amount, for a project that has one for each of its periods."""
        is_same = given == sum_of(tuple(old), self.words)
        if self.settings.phases == "first" or (not self.settings.phases and given == old[0] and not is_same):
            return [given, *old[1:]]
        if not is_same and not self.settings.phases:
            text = f"{quoted(name)} takes {len(old)} periods, and the table gives one amount. What is it for?"
            answers = {"all": "all its periods, in the same shares as now", "first": "its first period"}
            self.columns.findings.ask(FileQuestion("phases", text, answers))
        return old if is_same else split(given, old, self.words)

    def _amounts(
        self, name: str, timed: Timed, wholes: Mapping[str, Amount], old: Profiles, length: int
    ) -> Profiles:
        profiles = {}
        for measure in dict.fromkeys([*old, *wholes, *timed.amounts]):
            before, whole = old.get(measure, []), wholes.get(measure)
            if by_year := timed.amounts.get(measure):
                profiles[measure] = [by_year.get(timed.busy.start + k, 0) for k in range(length)]
                added = sum_of(tuple(profiles[measure]), self.words) or 0
                if whole is not None and corner(whole, LIKELY, self.words) != corner(
                    added, LIKELY, self.words
                ):
                    self.unequal[name] = None
            elif len(before) != length:
                kept = sum_of(tuple(before), self.words) or 0
                profiles[measure] = self._share_out(name, kept if whole is None else whole, length)
            elif whole is None:
                profiles[measure] = before
            else:
                profiles[measure] = self._updated(name, whole, before) if length > 1 else [whole]
        return profiles

    def _window(self, timed: Timed, move: Move, *, is_new: bool) -> tuple[int | None, int | None]:
        """The first and the last period in which it may start, before any deadline."""
        first, last = (
            None if name is None else self.names.index(name) for name in (move.earliest, move.latest)
        )
        planned = timed.busy.start if timed.busy else None
        is_dated = self.yearly.is_dated and planned is not None
        fits = not is_dated or (first or 0) <= (planned or 0) <= (len(self.names) if last is None else last)
        start = planned if timed.start is None else timed.start
        if start is None:
            return first, last
        if not is_new and fits and timed.start is None and self.settings.timing not in WAYS:
            if is_dated and start > (first or 0):
                self.sooner[move.object] = None
            return first, last
        if is_dated and start > (planned or 0):
            self.postponed[move.object] = None
        self.is_way_used = True
        if self.way == FIXED:
            start = max(start, planned or 0) if is_dated else start
            return start, start
        if self.way == FREE and timed.start is None:
            return None, None
        return start, last if last is None or last >= start else None

    def _set_window(self, row: int, timed: Timed, move: Move, length: int, *, is_new: bool) -> None:
        first, last = self._window(timed, move, is_new=is_new)
        ends = [] if timed.latest is None else [timed.latest]
        if timed.deadline is not None:
            ends.append(timed.deadline - length + 1)
        starting = f"it takes {counted(length, 'period')} from {self.names[first or 0]} at the earliest"
        if (first or 0) + length > len(self.names):
            self._fault(row, f"{starting}, and the plan ends with {self.names[-1]}.", START, DURATION)
            return
        if ends and min(ends) < (first or 0):
            role = LATEST if min(ends) == timed.latest else DEADLINE
            self._fault(row, f"this is too soon: {starting}.", role)
            return
        if ends and not (self.way == FIXED and first is not None and first == last):
            last = min(ends) if min(ends) + length <= len(self.names) else None
        is_bound = first is not None and (first > 0 or first == last or move.earliest is not None)
        move.earliest = self.names[first or 0] if is_bound else None
        move.latest = None if last is None else self.names[last]

    def apply(self, k: int, move: Move, old: Move | None, wholes: Mapping[str, Amount]) -> None:
        """Gives `move` what the kth row says. `wholes` are its amounts that are for no one year."""
        timed, before = self.yearly.rows[k], _profiles(old) if old else {}
        length = self._length(timed, old)
        after = self._amounts(move.object, timed, wholes, before, length)
        if old and after == before and length == 1 + len(old.later or ()):
            move.cost, move.uses = old.cost, old.uses
        else:
            _set_profiles(move, after, length)
        if not timed.is_blank:
            self._set_window(self.table.rows[k], timed, move, length, is_new=old is None)

    def _tell_of_way(self) -> None:
        findings = self.columns.findings
        if not self.is_way_used or self.settings.timing in WAYS:
            return
        has_whole = self.table.column("cost") is not None
        could_be_one_plan = self.is_new and self.yearly.places and (has_whole or self.yearly.are_prices)
        if self.has_window and not could_be_one_plan:
            text = "Work may start later than the table says, as long as it meets any deadline."
            findings.doubt(FileQuestion("timing", text, {FIXED: "to start each just when the table says"}))
            return
        titles = listing([quoted(self.table.title(column)) for column in self.yearly.places], "and")
        text = f"{titles} look like a plan by year. Must each row keep to the years in which it has amounts?"
        answers = dict(WAYS)
        if self.is_new:
            answers[UNTIMED] = ONE_PLAN[UNTIMED]
        if self.is_new and self.yearly.is_dated and not has_whole:
            answers[HISTORY] = ONE_PLAN[HISTORY]
        findings.ask(FileQuestion("timing", text, answers))

    def give_account(self) -> None:
        findings, yearly = self.columns.findings, self.yearly
        self._tell_of_way()
        if self.sooner:
            text = f"As before, {_named(self.sooner)} may start sooner than the table's years."
            findings.doubt(FileQuestion("timing", text, {FIXED: WAYS[FIXED], SLIP: "to allow only later"}))
        if yearly.places and not yearly.is_dated and self.table.column(START) is not None:
            findings.notes.append("The numbered years are each one's own, counted from its start.")
        if self.table.column(DEADLINE) is not None:
            findings.notes.append("A deadline is the last period in which the work may end.")
        if yearly.dates and not (self.settings.fiscal or yearly.calendar.are_fiscal):
            findings.notes.append(f"A date, such as {written(yearly.dates[0])}, counts as its calendar year.")
        lacking = [name for k, name in enumerate(self.names) if k not in yearly.places.values()]
        if yearly.is_dated and lacking:
            findings.doubt(
                f"The table has no column for {listing(lacking)}, so its rows have no amounts then."
            )
        remarks = (
            (self.shared_out, "An amount that is for no one year is spread evenly over the periods of {}."),
            (self.unequal, "The years do not add up to the whole cost of {}. The years count."),
            (
                self.postponed,
                "The start of {} is after its first amount, so the amounts move with it.",
            ),
        )
        for names, text in remarks:
            if names:
                findings.doubt(text.format(_named(names)))
