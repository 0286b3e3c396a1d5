"""What the import page sends: the choices that the user has made so far, and nothing that was guessed."""

import hashlib
from collections.abc import Iterator

from django.http import QueryDict

from matrixapp.sheets.cells import Spot
from matrixapp.sheets.formats.delimited import DELIMITERS
from matrixapp.sheets.formats.encodings import ALPHABETS, EAST_ASIAN, OTHERS, title_of
from matrixapp.sheets.merging.kinds import TEMPLATES
from matrixapp.sheets.settings import CHOICES, Choice, Settings
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number, plain, unmistakable
from matrixapp.study.numbers.numerals import parse, typed_money
from matrixapp.study.numbers.styles import styled
from matrixapp.study.schema import Limit, Shares, Study
from matrixapp.study.selection.by_period import set_yearly_limit, yearly_bounds
from matrixapp.study.selection.pots import POT, capacity_limit
from matrixapp.study.wording.results import unused_name

LISTS = {
    "encoding": Choice(
        "Code page", "", {name: title_of(name) for name in ["utf-8", *ALPHABETS, *EAST_ASIAN, *OTHERS]}
    ),
    "delimiter": Choice("Between cells", "", {name: name.capitalize() for name in DELIMITERS}),
    **CHOICES,
}
OF_PERIODS = ("timing", "fiscal", "worth", "phases")  # listed only once a question has led to them
# The beginnings of the names of fields that there are many of.
ROLE, CELL, SKIP, KEEP, MOST, CHECKED = "role-", "cell:", "skip:", "keep:", "most:", "checked:"


def cell_field(spot: Spot) -> str:
    return f"{CELL}{spot.row}:{spot.column}:{spot.sheet}"


def yearly_field(measure: str, period: str) -> str:
    """Names may hold colons."""
    return f"in:{len(measure)}:{measure}:{period}"


def checked_field(text: str) -> str:
    return CHECKED + hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _whole(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 10 else None


class ImportForm:
    def __init__(self, posted: QueryDict) -> None:
        self.posted = posted
        self.faults: dict[str, str] = {}  # of the amounts, by field
        self.foreign_style = ""  # a new study's number style, if the browser has the other one

    def text(self, field: str) -> str:
        return self.posted.get(field, "").strip()

    def choice(self, key: str) -> str:
        return next((value for value in self.posted.getlist(key) if value in LISTS[key].answers), "")

    @property
    def lists(self) -> list[tuple[str, Choice, str]]:
        """Each list's key, what it offers, and what is chosen in it."""
        every = ((key, choice, self.choice(key)) for key, choice in LISTS.items())
        return [(key, choice, chosen) for key, choice, chosen in every if chosen or key not in OF_PERIODS]

    def _fields(self, start: str) -> Iterator[tuple[str, str]]:
        return ((key.removeprefix(start), self.text(key)) for key in self.posted if key.startswith(start))

    def _lines(self, start: str) -> set[tuple[str | None, str]]:
        return {(rest.partition(":")[2], rest.partition(":")[0]) for rest, _ in self._fields(start)}

    def _corrections(self) -> dict[Spot, str]:
        found = {}
        for rest, text in self._fields(CELL):
            row, column, sheet = [*rest.split(":", 2), "", ""][:3]
            if (down := _whole(row)) is not None and (across := _whole(column)) is not None:
                found[Spot(sheet, down, across)] = text
        return found

    def amount(self, field: str) -> Number | None:
        text = self.text(field)
        try:
            if self.foreign_style and (numeral := parse(text)) and numeral.is_ambiguous:
                small, large = sorted(numeral.readings.values())
                either = f"{plain(large)} or {styled(unmistakable(small))}"
                raise StudyError(f"That could mean two things. Type {either}.")
            return typed_money(text) if text else None
        except StudyError as error:
            self.faults[field] = str(error)
            return None

    def _shares(self) -> Shares | None:
        if "objective" not in self.posted and "lot" not in self.posted:
            return None
        lot = self.amount("lot")
        if lot is not None and lot <= 0:
            self.faults["lot"] = "It must be above 0."
            lot = None
        return Shares("money" if self.text("objective") == "money" else "rates", lot or 1)

    def _roles(self) -> dict[int, str]:
        roles = {}
        for column, role in self._fields(ROLE):
            if (number := _whole(column)) is not None:
                roles[number] = role
        return roles

    def settings(self, source: str) -> Settings:
        return Settings(
            source=source,
            template=self.text("template") if self.text("template") in TEMPLATES else "",
            sheet=self.posted.get("sheet", ""),
            block=self.text("block"),
            year=self.text("year"),
            header_row=_whole(self.text("header_row")),
            last_row=_whole(self.text("last_row")),
            shares=self._shares(),
            roles=self._roles(),
            corrections=self._corrections(),
            skip_rows=self._lines(SKIP),
            keep_rows=self._lines(KEEP),
            **{key: self.choice(key) for key in CHOICES},  # type: ignore[arg-type]
        )

    def _set_yearly(self, study: Study, measure: str) -> None:
        """What is typed takes the place of what the table gives, and an emptied box leaves no bound."""
        bounds = yearly_bounds(study, measure)
        for period in study.period_names():
            if (field := yearly_field(measure, period)) in self.posted:
                bounds.pop(period, None)
                bounds |= {} if (amount := self.amount(field)) is None else {period: amount}
        limit = set_yearly_limit(study, measure, bounds)
        if measure == "cost" and bounds and "carry_over" in self.posted:
            lacking = [yearly_field(measure, name) for name in study.period_names() if name not in bounds]
            self.faults = dict.fromkeys(lacking, "To carry over, each period needs one.") | self.faults
            limit.carry_over = not lacking

    def complete(self, study: Study, *, is_new: bool) -> None:
        """Mark what the user has checked, and give a new study the limits that were typed for it."""
        for remark in study.account:
            if remark.kind == "check" and checked_field(remark.text) in self.posted:
                remark.kind = "checked"
        if not is_new or study.kind == "efficiency":
            return
        study.weight_by_size = "weight_by_size" in self.posted
        for measure in ["cost", *study.resource_names()] if study.periods else ():
            self._set_yearly(study, measure)
        if (budget := self.amount("budget")) is not None:
            taken = [limit.name for limit in study.limits]
            if study.kind == "selection" and not yearly_bounds(study, "cost"):
                study.limits.insert(0, capacity_limit(POT, budget, taken, only=True))
            else:
                study.limits.insert(0, Limit(unused_name("Total budget", taken), "cost", max=budget))
        for resource in study.resources:
            if (most := self.amount(MOST + resource.name)) is not None:
                name = unused_name(resource.name, [limit.name for limit in study.limits])
                study.limits.append(Limit(name, resource.name, max=most))
