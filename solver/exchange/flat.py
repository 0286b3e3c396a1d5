"""CPLEX LP and free MPS files. PuLP's writers keep 12 digits, so these write the integers themselves."""

from collections.abc import Iterable, Iterator
from itertools import islice, pairwise

import numpy as np

from solver.arrays import Ints
from solver.exchange.labels import LabelledProblem
from solver.exchange.streams import each_of, file_of

Terms = list[tuple[int, int]]  # as `LabelledProblem.row` gives them
TERMS_A_LINE = 5
UNUSED = "unused"  # neither format allows an empty model


def _columns(model: LabelledProblem) -> list[str]:
    return [f"x_o{owner}_{area}" for owner, area in model.places()] or [UNUSED]


def _rows(model: LabelledProblem) -> Iterator[tuple[str, str, int]]:
    """Each row's name, relation and bound."""
    yield from ((f"one_place_o{k + 1}", "=", 1) for k in range(model.problem.objects))
    for k, (minimum, bound) in enumerate(zip(model.minimum.tolist(), each_of(model.bounds), strict=True), 1):
        yield f"r{k}", ">=" if minimum else "<=", bound
    if not model.problem.objects and not len(model.bounds):
        yield f"{UNUSED}_row", "<=", 0


def lp_lines(model: LabelledProblem) -> Iterator[str]:
    columns, problem = _columns(model), model.problem

    def total(name: str, terms: Iterable[str], end: str = "") -> str:
        words = list(terms) or [f"+0 {columns[0]}"]
        lines = [" ".join(words[k : k + TERMS_A_LINE]) for k in range(0, len(words), TERMS_A_LINE)]
        return f" {name}: " + "\n   ".join(lines) + end

    def terms(names: Iterable[str], amounts: Ints) -> Iterator[str]:
        return (
            f"{amount} {name}" if amount < 0 else f"+{amount} {name}"
            for amount, name in zip(each_of(amounts), names, strict=False)
        )

    yield from (f"\\ {line}".rstrip() for line in model.legend_lines())
    yield "Maximize"
    yield total(model.objective_id, terms(columns, problem.value))
    yield "Subject To"
    rows = _rows(model)
    for (first, end), (name, _, _) in zip(pairwise(each_of(problem.starts)), rows, strict=False):
        yield total(name, map("+1 ".__add__, columns[first:end]), " = 1")
    counted = terms(map(columns.__getitem__, each_of(problem.rows.options)), model.amounts)
    lengths = iter(each_of(np.diff(problem.rows.starts)))
    for name, relation, bound in rows:
        yield total(name, islice(counted, next(lengths, 0)), f" {relation} {bound}")
    yield "Binary"
    yield from map(" ".__add__, columns)
    yield "End"


def _entries(model: LabelledProblem, columns: list[str]) -> Iterator[str]:
    """The lines of each column in turn, several to a string."""
    problem, rows, objective = model.problem, model.problem.rows, model.objective_id
    order = np.argsort(rows.options, kind="stable")
    counted = zip(each_of(rows.row_of[order] + 1), each_of(model.amounts[order]), strict=True)
    facts = (problem.owner + 1, -problem.value, np.bincount(rows.options, minlength=problem.options))
    for column, owner, value, count in zip(columns, *map(each_of, facts), strict=False):
        yield f" {column} {objective} {value}\n {column} one_place_o{owner} 1"
        for row, amount in islice(counted, count):
            yield f" {column} r{row} {amount}"
    if not problem.options:
        yield f" {UNUSED} {objective} 0"


def mps_lines(model: LabelledProblem) -> Iterator[str]:
    """Readers disagree on how MPS says "maximise", so this minimises the negated value."""
    columns, kinds = _columns(model), {"=": "E", "<=": "L", ">=": "G"}
    yield from (f"* {line}".rstrip() for line in model.legend_lines())
    yield from ["*", "* Minimises the negated value.", "NAME stratmatrix", "ROWS", f" N {model.objective_id}"]
    yield from (f" {kinds[relation]} {name}" for name, relation, _ in _rows(model))
    yield from ["COLUMNS", " MARKER 'MARKER' 'INTORG'"]
    yield from _entries(model, columns)
    yield from [" MARKER 'MARKER' 'INTEND'", "RHS"]
    yield from (f" RHS {name} {bound}" for name, _, bound in _rows(model))
    yield "BOUNDS"
    yield from (f" UP BOUND {column} 1" for column in columns)
    yield "ENDATA"


def write_lp(model: LabelledProblem) -> str:
    return file_of(lp_lines(model)).decode()


def write_mps(model: LabelledProblem) -> str:
    return file_of(mps_lines(model)).decode()
