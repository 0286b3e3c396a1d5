"""Which column names the rows, and what tells rows apart where names repeat."""

from matrixapp.sheets.cells import FileQuestion, folded
from matrixapp.sheets.guessing.casting import Candidate, Casting, holds_texts, in_order
from matrixapp.sheets.languages.vocabulary import words
from matrixapp.sheets.table.headings import without_brackets
from matrixapp.sheets.table.table import Column

_OF_NAMES = frozenset({"name", "thing", "filler"})
_REPEATING = 0.7  # a column with a smaller share of distinct cells repeats by design


def _uniqueness(column: Column, partner: Column | None) -> float:
    if partner is None:
        return column.cells.uniqueness
    pairs = [pair for pair in zip(column.cells.keys, partner.cells.keys, strict=True) if pair[0]]
    return len(set(pairs)) / len(pairs) if pairs else 0


def _by_header(casting: Casting, column: Column) -> float:
    said, noun = column.heading.meaning, casting.study.noun
    if words(without_brackets(column.heading.title)) in (words(noun.one), words(noun.many)):
        return 4
    if said.has("short_name"):  # it names the rows only for want of whole names
        return 0.5
    if said.has("name", "thing"):
        if not said.besides(_OF_NAMES):
            return 4
        if said.has("rival", "remark", "id"):
            return 0
        return 3 if said.has("name") else 1.5
    if said.has("group"):
        return 1
    return -1.5 if said.has("remark", "rival") else 0


def _name_strength(casting: Casting, column: Column, partner: Column | None, known: set[str]) -> float:
    cells, header = column.cells, _by_header(casting, column)
    if not cells.filled:
        return 0.5 * (header >= 4 and not cells.sample)  # a table with no rows still has its header
    if not (cells.are_texts or header >= 3 or column.is_id) or (cells.are_ticks and cells.uniqueness < 1):
        return 0
    if cells.fullness < 0.6 and not column.heading.title:  # stray notes beside the table
        return 0
    unique = _uniqueness(column, partner)
    if unique < _REPEATING and len(cells.filled) > 3:
        header = min(header, header / 4)
    is_recognised = sum(key in known for key in cells.keys) / len(cells.keys)
    return max(header + 2 * cells.are_texts + 3 * unique * cells.fullness + 4 * is_recognised, 0.1)


def _period(casting: Casting) -> Column | None:
    """A column of years or dates that recur."""
    periods = (each for each in casting.free if each.is_period and each.cells.fullness == 1)
    found = [each for each in periods if len(set(each.cells.keys)) > 1]
    recurring = [each for each in found if each.cells.uniqueness < 1]
    return casting.column("year") or next(iter(recurring or found), None)


def _tell_apart(casting: Casting, name: Column) -> None:
    """Where names repeat, find the column that says which row is which."""
    period = _period(casting)
    if period and _uniqueness(name, period) == 1:
        casting.give(period, "year")
        return
    others = (each for each in casting.free if each.cells.fullness == 1 and _uniqueness(name, each) == 1)
    usable = [each for each in others if each.is_id or (each.cells.are_texts and each.cells.uniqueness < 1)]
    if not usable:
        return
    second = min(usable, key=lambda each: (each.is_id, not each.heading.meaning.has("group"), each.number))
    casting.give(second, "qualifier")
    text = f"Names repeat in {casting.title(name)}"
    if casting.study.kind == "selection":
        answers = {"qualifier": "separate choices", "variant": "variants, of which at most one is chosen"}
        roles = {role: {second.number: role} for role in answers}
        words = f"{text}, and {casting.title(second)} tells them apart. What are rows with the same name?"
        casting.findings.ask(FileQuestion("role qualifier", words, answers, roles))
    elif second.is_id:
        casting.findings.doubt(f"{text}. Each row counts on its own, with its {casting.title(second)} added.")


def take_name(casting: Casting, *, first_is_usual: bool = False, spare: int = 0) -> None:
    """Give the role of the name, if any column fits it.

    With `first_is_usual`, the first column has it unless that cannot be meant. A first column of bare numbers
    is otherwise the last resort, and only if `spare` more columns of figures are then left.
    """
    partner = casting.column("variant") or casting.column("to") or casting.column("qualifier")
    if not casting.has("name"):
        known = {folded(item.name) for item in casting.study.objects}
        second = partner or _period(casting)
        strengths = (Candidate(_name_strength(casting, c, second, known), c) for c in casting.free)
        found = in_order(each for each in strengths if each.strength > 0)
        first = casting.table.own_columns[0]
        if first in casting.free and first.cells.uniqueness == first.cells.fullness == 1:
            is_bare = first.cells.are_whole and sum(c.cells.are_figures for c in casting.free) > spare
            if (first_is_usual and _can_name(first)) or (not found and (is_bare or first.is_period)):
                found.insert(0, Candidate(max([3, *(each.strength for each in found)]), first))
        if found:
            casting.give(found[0].column, "name")
            casting.name_fit = found[0].strength
    name = casting.column("name")
    if name and not partner and not casting.has("year") and name.cells.uniqueness < 1:
        _tell_apart(casting, name)
    casting.take("short_name", holds_texts, least=3.5)


def _can_name(column: Column) -> bool:
    """A text or a code can. A mere count of the rows, or a figure, cannot."""
    said = column.heading.meaning
    counts_rows = column.cells.is_counter and (not said.besides(frozenset({"counter"})))
    return column.cells.are_texts or (not counts_rows and (column.is_id or said.has("name", "thing")))
