"""Giving a table's columns their roles in one kind of study, and saying how well that fits."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from matrixapp.sheets.cells import FileQuestion, Findings
from matrixapp.sheets.guessing.clues import CLOSE, strength
from matrixapp.sheets.languages.vocabulary import words
from matrixapp.sheets.merging.kinds import labels_of
from matrixapp.sheets.table.headings import without_brackets
from matrixapp.sheets.table.roles import FIGURE, IGNORE, RAW, RESOURCE, may_repeat
from matrixapp.sheets.table.table import Column, Table
from matrixapp.study.errors import quoted
from matrixapp.study.schema import Study

Test = Callable[[Column], object]


class Candidate(NamedTuple):
    strength: float
    column: Column


def holds_figures(column: Column) -> bool:
    return column.cells.are_figures and not column.is_key


def holds_texts(column: Column) -> bool:
    return column.cells.are_texts


def names_in(study: Study) -> dict[str, str]:
    """The roles of the headers that the study has names for, by their plain words."""
    named = {words(each.name): each.role or FIGURE for each in study.indicators}
    return named | {words(name): RESOURCE for name in study.resource_names()}


class Casting:
    """One reading of a table. `chosen` are the roles that the user gave; `cast` guesses the rest.

    `fit` is the evidence for this kind of study: about 6 for any two columns of figures, and over 12 for
    headers that leave no doubt. `is_asked_for` says that the kind is settled, whatever the fit.
    """

    def __init__(
        self,
        table: Table,
        template: str,
        study: Study,
        chosen: dict[int, str],
        *,
        is_asked_for: bool,
        timing: str = "",
    ) -> None:
        self.table = table
        self.template = template
        self.study = study
        self.is_asked_for = is_asked_for
        self.timing = timing  # what the user has said of it
        self.labels = labels_of(template, study)
        self.chosen = chosen
        self.roles = dict(chosen)
        self.findings = Findings()
        self.fit = self.name_fit = 0.0
        self.is_complete = False

    def cast(self) -> None:
        raise NotImplementedError

    @property
    def free(self) -> list[Column]:
        return [column for column in self.table.own_columns if column.number not in self.roles]

    def has(self, role: str) -> bool:
        return role in self.roles.values()

    def column(self, role: str) -> Column | None:
        return next((self.table.columns[c] for c, each in self.roles.items() if each == role), None)

    def is_open(self, role: str) -> bool:
        """Whether a further column may get the role."""
        is_displaced = any(role in parts and self.has(key) for key, parts in RAW.items())
        return role in self.labels and (may_repeat(role) or not self.has(role)) and not is_displaced

    def give(self, column: Column, role: str) -> None:
        self.roles[column.number] = role

    def title(self, column: Column) -> str:
        return quoted(self.table.title(column.number))

    def ranked(self, clue: str, test: Test = bool, *, least: float = 0.1) -> list[Candidate]:
        """The free columns whose header speaks for it and whose cells pass the test, strongest first."""
        found = (
            Candidate(strength(clue, each.heading.meaning), each)
            for each in self.free
            if each.heading.meaning
        )
        return in_order(each for each in found if each.strength >= least and test(each.column))

    def take(self, role: str, test: Test, *, least: float = 0.1, clue: str = "") -> float:
        """Give the role to its strongest candidate, if there is one. Returns that one's strength."""
        found = self.ranked(clue or role, test, least=least) if self.is_open(role) else []
        if found:
            self.give(found[0].column, role)
        return found[0].strength if found else 0

    def take_named(self, named: dict[str, str]) -> int:
        """Give roles to the headers that the study has names for. Returns how many there are."""
        if not named:
            return 0
        before = len(self.roles)
        for column in self.free:
            heading = column.heading
            texts = (heading.title, without_brackets(heading.title), heading.own)
            role = next((named[key] for key in map(words, texts) if key and key in named), None)
            if role and self.is_open(role):
                self.give(column, role)
        return len(self.roles) - before

    def choice(self, role: str, text: str, columns: Iterable[Column]) -> FileQuestion:
        """The question of which column has the role."""
        question = FileQuestion(f"role {role}", text)
        for column in columns:
            question.answers[str(column.number)] = self.title(column)
            question.roles[str(column.number)] = {column.number: role}
        return question

    def weigh_rivals(self, role: str, taken: Candidate, others: list[Candidate]) -> None:
        """Ask if another column is as good for the role, and mention one that is not much worse."""
        label = self.labels[role].lower()
        others = [
            each
            for each in others
            if each.column.number not in self.roles and each.column.cells.keys != taken.column.cells.keys
        ]
        if close := [each.column for each in others if each.strength > taken.strength - CLOSE]:
            self.findings.ask(self.choice(role, f"Which column holds the {label}?", [taken.column, *close]))
        elif near := [each.column for each in others if each.strength >= max(taken.strength - 2, 2.5)]:
            text = (
                f"The {label} is taken from {self.title(taken.column)}, and not from {self.title(near[0])}."
            )
            self.findings.doubt(self.choice(role, text, near))

    @property
    def finished(self) -> dict[int, str]:
        return {column: self.roles.get(column, IGNORE) for column in self.table.columns}


def in_order(candidates: Iterable[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda each: (-each.strength, each.column.number))
