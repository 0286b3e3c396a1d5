"""CPLEX LP and free MPS files. PuLP's writers keep 12 digits, so these write the integers themselves."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

import numpy as np

from solver.exchange.labels import LabelledProblem
from solver.exchange.streams import each_of, file_of

Terms = list[tuple[int, int]]  # as `LabelledProblem.row` gives them
TERMS_A_LINE = 5
GAP = "HiGHS stops within 0.01% of the best value, unless its mip_rel_gap is set to 0."
LONGEST_HEAD = 5000  # lines. CBC recurses for each comment line in an LP file, until its stack overflows
UNUSED = "unused"  # neither format allows an empty model


def _columns(model: LabelledProblem) -> list[str]:
    return [f"x_o{owner}_{area}" for owner, area in model.places()] or [UNUSED]


def _carries(model: LabelledProblem) -> Iterator[tuple[str, int, int]]:
    """Each carry's name, least and most."""
    return ((f"carry_{row}", low, high) for row, low, high in model.carries())


def _rows(model: LabelledProblem) -> Iterator[tuple[str, str, int]]:
    """Each row's name, relation and bound."""
    yield from ((f"one_place_o{k + 1}", "=", 1) for k in range(model.problem.objects))
    relations = (">=" if minimum else "<=" for minimum in each_of(model.written_minimum))
    yield from zip(model.row_ids(), relations, each_of(model.written.most), strict=True)
    if not model.problem.objects and not len(model.written):
        yield f"{UNUSED}_row", "<=", 0


def lp_lines(model: LabelledProblem) -> Iterator[str]:
    binaries, carries = _columns(model), [name for name, _, _ in _carries(model)]
    columns = binaries + carries
    problem = model.problem
    written = model.written

    def total(name: str, terms: Iterable[str], end: str = "") -> str:
        words = list(terms) or [f"+0 {columns[0]}"]
        lines = [" ".join(words[k : k + TERMS_A_LINE]) for k in range(0, len(words), TERMS_A_LINE)]
        return f" {name}: " + "\n   ".join(lines) + end

    def terms(names: Iterable[str], amounts: Iterable[float]) -> Iterator[str]:
        return (
            f"{amount} {name}" if amount < 0 else f"+{amount} {name}"
            for amount, name in zip(amounts, names, strict=False)
        )

    comments = (f"\\ {line}".rstrip() for line in model.legend_lines(GAP))
    yield from islice(comments, LONGEST_HEAD)
    if later := list(islice(comments, 1)):
        yield "\\ The list goes on after the end of the model."
    yield "Maximize"
    yield total(model.objective_id, terms(columns, model.objective.values()))
    yield "Subject To"
    rows = _rows(model)
    for (first, end), (name, _, _) in zip(pairwise(each_of(problem.starts)), rows, strict=False):
        yield total(name, map("+1 ".__add__, columns[first:end]), " = 1")
    counted = terms(map(columns.__getitem__, each_of(written.options)), each_of(written.amounts))
    lengths = iter(each_of(np.diff(written.starts)))
    for name, relation, bound in rows:
        yield total(name, islice(counted, next(lengths, 0)), f" {relation} {bound}")
    if carries:
        yield "Bounds"
        yield from (f" {low} <= {name} <= {high}" for name, low, high in _carries(model))
        yield "General"
        yield from map(" ".__add__, carries)
    yield "Binary"
    yield from map(" ".__add__, binaries)
    yield "End"
    yield from chain(later, comments)


def _entries(model: LabelledProblem, binaries: list[str]) -> Iterator[str]:
    """The lines of each column in turn, several to a string."""
    problem, rows, objective = model.problem, model.written, model.objective_id
    order = np.argsort(rows.options, kind="stable")
    counted = zip(model.row_ids(rows.row_of[order]), each_of(rows.amounts[order]), strict=True)
    counts = iter(each_of(np.bincount(rows.options, minlength=problem.options)))

    def in_limits(column: str) -> Iterator[str]:
        return (f" {column} {row} {amount}" for row, amount in islice(counted, next(counts)))

    for column, owner, value in zip(
        binaries, each_of(problem.owner + 1), model.objective.values(-1), strict=False
    ):
        yield f" {column} {objective} {value}\n {column} one_place_o{owner} 1"
        yield from in_limits(column)
    for column, _, _ in _carries(model):
        yield from in_limits(column)
    if not problem.options:
        yield f" {UNUSED} {objective} 0"


def mps_lines(model: LabelledProblem) -> Iterator[str]:
    """Readers disagree on how MPS says "maximise", so this minimises the negated value."""
    columns, kinds = _columns(model), {"=": "E", "<=": "L", ">=": "G"}
    yield from (f"* {line}".rstrip() for line in model.legend_lines(GAP))
    yield from ["*", "* Minimises the negated value.", "NAME stratmatrix", "ROWS", f" N {model.objective_id}"]
    yield from (f" {kinds[relation]} {name}" for name, relation, _ in _rows(model))
    yield from ["COLUMNS", " MARKER 'MARKER' 'INTORG'"]
    yield from _entries(model, columns)
    yield from [" MARKER 'MARKER' 'INTEND'", "RHS"]
    yield from (f" RHS {name} {bound}" for name, _, bound in _rows(model))
    yield "BOUNDS"
    yield from (f" UP BOUND {column} 1" for column in columns)
    for column, low, high in _carries(model):
        yield f" LO BOUND {column} {low}\n UP BOUND {column} {high}"
    yield "ENDATA"


def write_lp(model: LabelledProblem) -> str:
    return file_of(lp_lines(model)).decode()


def write_mps(model: LabelledProblem) -> str:
    return file_of(mps_lines(model)).decode()
