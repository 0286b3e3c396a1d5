"""One self-contained ASCII model for GUSEK and glpsol, which prints its own plan."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from solver.exchange.labels import LabelledProblem
from solver.exchange.streams import each_of, file_of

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


def _wrapped(head: str, items: Iterable[str], end: str = "") -> str:
    text = " ".join([head, *items])
    if len(text) + len(end) <= WIDTH:
        return text + end
    return head[: len(head) - len(head.lstrip())] + "\n    ".join(_LINE.findall(text)) + end


def _segments(head: str, items: Iterator[str], starts: np.ndarray, end: str = "") -> Iterator[str]:
    """A statement for each segment of the items. `head` has a place for its number."""
    for k, length in enumerate(each_of(np.diff(starts)), 1):
        yield _wrapped(head.format(k), islice(items, length), end)


def gmpl_lines(model: LabelledProblem) -> Iterator[str]:
    problem, rows = model.problem, model.problem.rows
    yield from (f"# {line}".rstrip() for line in model.legend_lines())
    yield MODEL.format(objective=model.objective_id, fingerprint=model.fingerprint)
    yield _wrapped("set OBJECTS :=", (f"o{k + 1}" for k in range(problem.objects)), ";")
    yield from _segments("set PLACES[o{}] :=", model.ends(), problem.starts, ";")
    yield from ["", "param value :="]
    values = (f" {area} {value}" for area, value in zip(model.ends(), each_of(problem.value), strict=True))
    yield from _segments("  [o{},*]", values, problem.starts)
    yield from [";", ""]
    for name, members in (("MAXIMUMS", ~model.minimum), ("MINIMUMS", model.minimum)):
        yield _wrapped(f"set {name} :=", (f"r{k}" for k in each_of(np.flatnonzero(members) + 1)), ";")
    yield _wrapped(
        "param bound :=", (f" r{k} {each}" for k, each in enumerate(each_of(model.bounds), 1)), ";"
    )
    yield ""
    counted = (f"(o{owner},{area})" for owner, area in model.places(rows.options))
    yield from _segments("set COUNTED[r{}] :=", counted, rows.starts, ";")
    yield from ["", "param amount :="]
    terms = zip(model.places(rows.options), each_of(model.amounts), strict=True)
    amounts = (f" o{owner} {area} {amount}" for (owner, area), amount in terms)
    yield from _segments("  [r{},*,*]", amounts, rows.starts)
    yield from [";", "", "end;"]


def write_gmpl(model: LabelledProblem) -> str:
    return file_of(gmpl_lines(model)).decode()
