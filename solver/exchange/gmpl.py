"""One self-contained ASCII model for GUSEK and glpsol, which prints its own plan."""

import re
from collections.abc import Iterable, Iterator
from itertools import count, islice

import numpy as np

from solver.arrays import Index, Mask
from solver.exchange.labels import LabelledProblem
from solver.exchange.streams import each_of, file_of
from solver.problem import Rows

WIDTH = 100
_LINE = re.compile(rf"(\S.{{0,{WIDTH - 7}}}|\S+)(?: +|$)")  # leaves room for an indent and an ending

MODEL = """
set OBJECTS;
set PLACES{{OBJECTS}};                       # where each object may end
param value{{o in OBJECTS, PLACES[o]}};

set MAXIMUMS;
set MINIMUMS;
set LIMITS := MAXIMUMS union MINIMUMS;
set COUNTED{{LIMITS}} dimen 2;               # the (object, place) pairs that a limit adds up
param amount{{r in LIMITS, COUNTED[r]}};
param bound{{LIMITS}};

var x{{o in OBJECTS, PLACES[o]}} binary;     # 1 if the object ends in that place

maximize {objective}:
    sum{{o in OBJECTS, a in PLACES[o]}} value[o,a] * x[o,a];

s.t. one_place{{o in OBJECTS}}:
    sum{{a in PLACES[o]}} x[o,a] = 1;

s.t. at_most{{r in MAXIMUMS}}:
    sum{{(o,a) in COUNTED[r]}} amount[r,o,a] * x[o,a] <= bound[r];

s.t. at_least{{r in MINIMUMS}}:
    sum{{(o,a) in COUNTED[r]}} amount[r,o,a] * x[o,a] >= bound[r];

printf "STRATMATRIX MODEL {fingerprint}\\n";

solve;

printf "STRATMATRIX PLAN {fingerprint}\\n";
printf{{o in OBJECTS, a in PLACES[o]: x[o,a] > 0.000001}} "PLACE %s %s %g\\n", o, a, x[o,a];
printf "STRATMATRIX END\\n";

data;
"""
_CARRIES = """
set CARRIES within LIMITS;                 # the rows of long additions that carry into another
param least{{CARRIES}};
param most{{CARRIES}};
set CARRIED{{LIMITS}} default {{}};            # the carries that leave or enter a row
param weight{{r in LIMITS, CARRIED[r]}};
var carry{{c in CARRIES}} integer, >= least[c], <= most[c];

maximize"""
_CARRIED = "amount[r,o,a] * x[o,a]\n    + sum{{c in CARRIED[r]}} weight[r,c] * carry[c]"
_MODEL_WITH_CARRIES = MODEL.replace("\nmaximize", _CARRIES).replace("amount[r,o,a] * x[o,a]", _CARRIED)


def _wrapped(head: str, items: Iterable[str], end: str = "") -> str:
    text = " ".join([head, *items])
    if len(text) + len(end) <= WIDTH:
        return text + end
    return head[: len(head) - len(head.lstrip())] + "\n    ".join(_LINE.findall(text)) + end


def _segments(
    head: str, keys: Iterable[object], items: Iterator[str], starts: Index, end: str = ""
) -> Iterator[str]:
    """A statement for each segment of the items. `head` has a place for its key."""
    for key, length in zip(keys, each_of(np.diff(starts)), strict=False):
        yield _wrapped(head.format(key), islice(items, length), end)


def _object_data(model: LabelledProblem) -> Iterator[str]:
    problem = model.problem
    yield _wrapped("set OBJECTS :=", (f"o{k + 1}" for k in range(problem.objects)), ";")
    yield from _segments("set PLACES[o{}] :=", count(1), model.ends(), problem.starts, ";")
    yield from ["", "param value :="]
    values = (f" {area} {value}" for area, value in zip(model.ends(), model.objective.values(), strict=True))
    yield from _segments("  [o{},*]", count(1), values, problem.starts)
    yield from [";", ""]


def _entries(rows: Rows, wanted: Mask) -> Rows:
    if wanted.all():
        return rows
    kept = np.flatnonzero(wanted)
    return Rows(kept.searchsorted(rows.starts), rows.options[kept], rows.amounts[kept], rows.most)


def _limit_data(model: LabelledProblem) -> Iterator[str]:
    rows = _entries(model.written, model.written.options < model.problem.options)
    for name, members in (("MAXIMUMS", ~model.written_minimum), ("MINIMUMS", model.written_minimum)):
        yield _wrapped(f"set {name} :=", model.row_ids(np.flatnonzero(members)), ";")
    bounds = zip(model.row_ids(), each_of(rows.most), strict=True)
    yield _wrapped("param bound :=", (f" {row} {bound}" for row, bound in bounds), ";")
    yield ""
    counted = (f"(o{owner},{area})" for owner, area in model.places(rows.options))
    yield from _segments("set COUNTED[{}] :=", model.row_ids(), counted, rows.starts, ";")
    yield from ["", "param amount :="]
    terms = zip(model.places(rows.options), each_of(rows.amounts), strict=True)
    amounts = (f" o{owner} {area} {amount}" for (owner, area), amount in terms)
    yield from _segments("  [{},*,*]", model.row_ids(), amounts, rows.starts)
    yield from [";", ""]


def _carry_data(model: LabelledProblem) -> Iterator[str]:
    rows = _entries(model.written, model.written.options >= model.problem.options)
    numbers = np.flatnonzero(np.diff(rows.starts))
    carries, starts = model.small.carrying[rows.options - model.problem.options], np.unique(rows.starts)
    ranges = (f" {row} {low} {high}" for row, low, high in model.carries())
    yield _wrapped("param : CARRIES : least most :=", ranges, ";")
    yield from _segments("set CARRIED[{}] :=", model.row_ids(numbers), model.row_ids(carries), starts, ";")
    yield from ["", "param weight :="]
    weights = (
        f" {c} {weight}" for c, weight in zip(model.row_ids(carries), each_of(rows.amounts), strict=True)
    )
    yield from _segments("  [{},*]", model.row_ids(numbers), weights, starts)
    yield from [";", ""]


def gmpl_lines(model: LabelledProblem) -> Iterator[str]:
    has_carries = len(model.small.carrying) > 0
    statements = _MODEL_WITH_CARRIES if has_carries else MODEL
    yield from (f"# {line}".rstrip() for line in model.legend_lines())
    yield statements.format(objective=model.objective_id, fingerprint=model.fingerprint)
    yield from _object_data(model)
    yield from _limit_data(model)
    if has_carries:
        yield from _carry_data(model)
    yield "end;"


def write_gmpl(model: LabelledProblem) -> str:
    return file_of(gmpl_lines(model)).decode()
