"""A table as positions on a matrix, or as the costs of moves on one."""

from matrixapp.sheets.cells import FileQuestion, folded, text_of
from matrixapp.sheets.guessing import ratings
from matrixapp.sheets.guessing.casting import (
    Candidate,
    Casting,
    holds_figures,
    holds_texts,
    in_order,
    names_in,
)
from matrixapp.sheets.guessing.clues import FURTHER_WORD, strength
from matrixapp.sheets.guessing.naming import take_name
from matrixapp.sheets.guessing.timing import has_timing, take_timing
from matrixapp.sheets.languages.vocabulary import meaning, words
from matrixapp.sheets.merging.kinds import OWN
from matrixapp.sheets.table.headings import Heading, without_brackets
from matrixapp.sheets.table.profiles import Profile
from matrixapp.sheets.table.roles import (
    COST_IN_YEAR,
    COST_OF,
    NEW_CRITERION,
    RATING_OF,
    RAW,
    has_raw,
    is_growth,
    is_share,
)
from matrixapp.sheets.table.table import Column
from matrixapp.sheets.values.columns import label_finder
from matrixapp.study.schema import Axis
from matrixapp.study.wording.results import OUTSIDE

NAMED = 6.0  # the strength of a header that is the axis's own name
ANY_TWO = 5.8  # the fit of any two columns of figures as axes
MANY_RATINGS = 4  # from so many columns on, ratings are likelier criteria than axes
_OF_LEAVING = frozenset({"leaving", "cost", "filler"})
_TRANSLATED = ("attractiveness", "strength", "profitability")


def _clue_of(axis: Axis) -> str:
    if is_share(axis):
        return "relative share"
    if is_growth(axis):
        return "growth"
    return next(filter(meaning(axis.name).has, _TRANSLATED), "")


def _cost_role(heading: Heading, areas: dict[str, str]) -> str | None:
    """For a header such as "Cost of moving to Area 3". `areas` has each area's role, by its plain words."""
    said = heading.meaning
    if said.has("cost", "moving"):
        parts = words(without_brackets(heading.title)).split()
        for start in range(1, len(parts)):
            if role := areas.get(" ".join(parts[start:])):
                return role
    return COST_OF if said.has("leaving") and not said.besides(_OF_LEAVING) else None


def _latest(found: list[Candidate]) -> list[Candidate]:
    """Of columns that differ only in their year, the last year's."""
    if found and found[0].column.heading.year is not None:
        dated = [each for each in found if each.strength == found[0].strength and each.column.heading.year]
        return [max(dated or found, key=lambda each: each.column.heading.year or 0)]
    return found


class MatrixCasting(Casting):
    def cast(self) -> None:
        self.axes = self.study.axes()
        self.is_new = bool(self.template)
        self.strengths = {key: NAMED for key in self.axes if self._is_supplied(key)}
        costs = self._named()
        self._criteria()
        for key, axis in self.axes.items():
            self._axis(key, axis)
        self._raw_share()
        self._raw_growth()
        areas = self._areas()
        self._moves()
        self.take("required", lambda column: column.cells.are_ticks or not column.cells.filled, least=3.5)
        if self.template == OWN and not self.has("area") and not self.has("to"):
            self._any_axes()
        self._size()
        self._misfits()
        take_name(self)
        self.take("group", lambda column: column.cells.filled, least=3.5)
        self._weigh(costs, areas)

    def _is_supplied(self, key: str) -> bool:
        return self.has(key) or self.has(NEW_CRITERION + key) or all(map(self.has, RAW[key]))

    def _weigh(self, costs: int, areas: float) -> None:
        supplied = [key for key in self.axes if self._is_supplied(key)]
        self.is_complete = (
            len(supplied) == 2 or self.has("area") or (bool(self.study.objects) and len(self.roles) > 1)
        )
        if self.findings.questions.get("ratings"):
            self.fit = ANY_TWO + 0.1
        elif len(supplied) == 2 and self.template == OWN:
            self.fit = ANY_TWO
        elif len(supplied) == 2:
            self.fit = 12 + sum(self.strengths.get(key, 0) for key in supplied)
        elif self.has("to"):
            self.fit = 12
        elif self.has("area"):
            self.fit = areas
        elif self.template == "bcg" and (self._is_supplied("x") or (supplied and self._has_spare_ratios())):
            self.fit = 9
        if self.template == "ge" and any(role.startswith(NEW_CRITERION) for role in self.chosen.values()):
            self.fit += 1
        if self.template != OWN:
            self.fit += min(costs, 3)

    def _has_spare_ratios(self) -> bool:
        return any(column.cells.look_like_ratios for column in self.free)

    def _named(self) -> int:
        """Columns named after the study's criteria and areas. Returns how many there are."""
        areas = {words(area.name): COST_OF + area.name for area in self.study.areas}
        areas[words(OUTSIDE)] = COST_OF
        criteria = {words(c.name): RATING_OF + c.name for axis in self.axes.values() for c in axis.criteria}
        count = self.take_named(areas | criteria | names_in(self.study))
        for column in self.free:
            role = _cost_role(column.heading, areas)
            if role and self.is_open(role):
                self.give(column, role)
                count += 1
        return count

    def _fits(self, axis: Axis, column: Column) -> bool:
        is_numeric = axis.thresholds is not None and column.cells.are_figures and not column.is_id
        return is_numeric or column.cells.share(label_finder(axis)) >= 0.5

    def _header_strength(self, key: str, axis: Axis, column: Column) -> float:
        name, title = words(without_brackets(axis.name)), words(column.heading.title)
        if name and name in (title, words(without_brackets(column.heading.title))):
            return NAMED
        if title == key:  # x and y say nothing for any one kind of matrix
            return NAMED if self.is_asked_for or self.template == OWN else self._as_bcg()
        clue = _clue_of(axis)
        further = min(len(title.split()) - len(name.split()), 3)
        contained = 4.5 - FURTHER_WORD * further if name and f" {name} " in f" {title} " else 0
        return max(strength(clue, column.heading.meaning) if clue else 0, contained)

    def _cells_under(self, title: str) -> Profile | None:
        return next(
            (each.cells for each in self.table.own_columns if words(each.heading.title) == title), None
        )

    def _as_bcg(self) -> float:
        """Whether columns called x and y hold what BCG's axes do."""
        x, y = self._cells_under("x"), self._cells_under("y")
        if self.template != "bcg" or x is None or y is None or not x.look_like_ratios:
            return 0
        return 1 if y.are_percentages or (y.lie_within(-50, 60) and not y.lie_within(-10, 10)) else 0

    def _candidates(self, key: str, axis: Axis) -> list[Candidate]:
        found = []
        is_label = label_finder(axis)
        for column in self.free:
            header = self._header_strength(key, axis, column)
            labelled = (
                3 * column.cells.share(is_label) if axis.thresholds is None and holds_texts(column) else 0
            )
            if (header or labelled > 2.4) and self._fits(axis, column):
                found.append(Candidate(header + labelled, column))
        return in_order(found)

    def _axis(self, key: str, axis: Axis) -> None:
        if self._is_supplied(key) or any(map(self.has, RAW[key])):
            return
        found = _latest(self._candidates(key, axis))
        if not found:
            return
        best = found[0]
        if key == "y" and is_growth(axis) and best.strength <= 4 and self._market_figures():
            return  # the market's own figures say more than the growth of sales
        self.give(best.column, key)
        self.strengths[key] = best.strength
        self.weigh_rivals(key, best, found)
        if key == "x" and best.strength == 1:
            text = "The columns x and y look like a relative share and a growth rate, so this is read as BCG."
            self.findings.doubt(FileQuestion("template", text, {OWN: "axes from the table"}))

    def _misfits(self) -> None:
        """If the kind is settled, an axis's header over bad cells gets its role, to have them reported."""
        if not self.is_asked_for:
            return
        for key, axis in self.axes.items():
            headed = [c for c in self.free if c.cells.filled and self._header_strength(key, axis, c) >= 4.5]
            is_name = headed and headed[0] is self.table.own_columns[0] and holds_texts(headed[0])
            if headed and not is_name and not self._is_supplied(key):
                self.give(headed[0], key)

    def _raw_share(self) -> None:
        """Own and the rivals' shares or sales; or else a share that does not say that it is relative."""
        if not has_raw(self.study, "x") or self.has("x"):
            return
        rivals = [] if self.has("rival") else self.ranked("rival", holds_figures, least=2.5)
        in_shares = [each for each in rivals if each.column.heading.meaning.has("share")]
        rivals = _latest(in_shares or rivals)
        shares = _latest(self.ranked("share", holds_figures))
        if not rivals and not self.has("rival"):
            shares = shares or self.ranked("share", lambda column: self._fits(self.axes["x"], column))
            if (
                shares
                and not self.has("own")
                and (self.is_asked_for or self.has("y") or self._market_figures())
            ):
                self.give(shares[0].column, "x")
                self.strengths["x"] = 1
            return
        rival = self.column("rival") or rivals[0].column
        sales = _latest(self.ranked("size", holds_figures)) + self.ranked("own", holds_figures, least=3.5)
        sales = [each for each in sales if each not in shares]
        are_shares = (
            rival.heading.meaning.has("share") or rival.cells.are_percentages or rival.heading.is_percent
        )
        own = (shares or sales) if are_shares else (sales or shares)
        own.sort(key=lambda each: not each.column.heading.meaning.has("own"))
        if own and not self.has("own"):
            self.give(own[0].column, "own")
        for _, column in rivals:
            self.give(column, "rival")
        self.strengths["x"] = 4

    def _market_figures(self) -> dict[str, Column]:
        """The market's size this year and the year before, if both are there."""
        found = {}
        for role in reversed(RAW["y"]):
            if candidates := self.ranked(role, holds_figures):
                found[role] = candidates[0].column
        markets = [each.column for each in self.ranked("market", holds_figures)]
        plain = [column for column in markets if column not in found.values()]
        if plain and found.keys() == {"market-before"}:
            found["market-now"] = plain[0]
        dated = sorted((each.heading.year, each.number, each) for each in markets if each.heading.year)
        if len(dated) > 1:
            (year_before, _, before), (year, _, now) = dated[-2:]
            if year - year_before == 1:
                found = {"market-now": now, "market-before": before}
        for role in RAW["y"]:
            if given := self.column(role):
                found[role] = given
        return found if len(set(found.values())) == 2 else {}

    def _raw_growth(self) -> None:
        if has_raw(self.study, "y") and not self.has("y"):
            for role, column in self._market_figures().items():
                self.give(column, role)
                self.strengths["y"] = 4

    def _clear_candidates(self, key: str) -> int:
        """How many columns have a header that plainly names the axis."""
        return sum(each.strength >= 4.5 for each in self._candidates(key, self.axes[key]))

    def _criteria(self) -> None:
        """For a new GE study: columns of ratings as the criteria of its axes."""
        if self.template != "ge" or any(map(self._is_supplied, self.axes)):
            return
        columns = [column for column in self.free if ratings.holds_ratings(self.table, column)]
        totals = [self._clear_candidates(key) for key in self.axes]
        if all(count == 1 for count in totals):
            return  # the scores themselves are there
        sides = ratings.headed_sides(columns)
        usual = MANY_RATINGS if self.table.weights is None else 3
        least = 2 if self.is_asked_for else usual
        is_proposal = not sides and len(columns) >= least and (len(columns) > 2 or not any(totals))
        if is_proposal:
            sides = ratings.likely_sides(self.table, columns)
        for column, key in sides.items():
            self.give(column, NEW_CRITERION + key)
            self.strengths[key] = 4
        if is_proposal:
            text = f"{len(columns)} columns look like ratings for a GE matrix. Is each on the right axis?"
            roles = {column.number: self.roles[column.number] for column in columns}
            self.findings.ask(FileQuestion("ratings", text, {"yes": "to use them as listed"}, {"yes": roles}))

    def _names_areas(self, column: Column) -> bool:
        known = {
            folded(name) for area in self.study.areas for name in (area.name, area.name.removeprefix("Area "))
        }
        return column.cells.share(lambda cell: folded(text_of(cell)) in known) > 0

    def _areas(self) -> float:
        """Returns the fit, if the areas are all that the table gives."""

        def may_name_areas(column: Column) -> bool:
            return holds_texts(column) or (column.cells.are_whole and column.cells.lie_within(0, 12))

        if self.has("area") or self.take("area", self._names_areas, least=3.5):
            return 17 if self.template != OWN else 6.5
        is_placed = any(map(self._is_supplied, self.axes))
        if is_placed or not (self.is_asked_for or self.template == OWN):
            return 0
        return 6.5 if self.take("area", may_name_areas, least=3.5) else 0

    def _moves(self) -> None:
        """A cost and a value count only in a table with a row for each move."""
        self._destination()
        if self.has("to") or any(role.startswith(COST_OF) for role in self.roles.values()):
            take_timing(self)
        if self.has("to"):
            if not self.has(COST_IN_YEAR) and not self.has("cost-part"):
                self.take("cost", lambda column: column.cells.filled, least=3.5)
            self.take("value", lambda column: column.cells.filled, least=4.5)

    def _destination(self) -> None:
        costs = self.has("cost") or self.ranked("cost", lambda column: column.cells.filled, least=3.5)
        if not costs:
            if self.ranked("to", self._names_areas, least=3.5) and has_timing(self):
                self.take("to", self._names_areas, least=3.5)
            return
        self.take(
            "to", lambda column: not column.cells.are_figures or column.cells.lie_within(0, 150), least=3.5
        )
        area = self.column("area")
        is_placed = any(map(self._is_supplied, self.axes))
        repeats = any(holds_texts(c) and c.cells.uniqueness < 1 for c in self.table.own_columns[:1])
        may_be_moves = repeats or self.is_asked_for or self.template != OWN
        if area and not self.has("to") and not is_placed and area.number not in self.chosen and may_be_moves:
            self.give(area, "to")

    def _any_axes(self) -> None:
        """For axes from the table: the first columns of figures. A size is the last resort."""
        missing = [key for key in self.axes if not self._is_supplied(key)]
        figures = [column for column in self.free if holds_figures(column) and column.cells.fullness >= 0.5]
        first = self.table.own_columns[0]
        has_names = self.has("name") or any(holds_texts(c) or c.is_id for c in self.free)
        if (
            not has_names
            and len(figures) > len(missing)
            and first.cells.are_whole
            and first.cells.uniqueness == 1
        ):
            figures = [column for column in figures if column is not first]

        def unlikeliness(column: Column) -> int:
            is_dull = column.heading.meaning.is_just("total", "mean", "other") or column.cells.are_ticks
            return 2 * (strength("size", column.heading.meaning) >= 3) + is_dull

        taken = sorted(sorted(figures, key=unlikeliness)[: len(missing)], key=lambda column: column.number)
        if len(taken) == len(missing):
            for key, column in zip(missing, taken, strict=True):
                self.give(column, key)

    def _size(self) -> None:
        found = _latest(self.ranked("size", lambda c: holds_figures(c) or c.cells.numbers, least=2.5))
        if found and self.is_open("size"):
            self.give(found[0].column, "size")
