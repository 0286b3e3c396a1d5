"""One self-contained ASCII model for GUSEK and glpsol, which prints its own plan."""

import textwrap
from collections.abc import Iterable

from solver.exchange.labels import LabelledProblem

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
    line = " ".join([head, *items]) + end
    if len(line) <= 100:
        return line
    return textwrap.fill(line, 100, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False)


def write_gmpl(model: LabelledProblem) -> str:
    problem, ids = model.problem, model.option_ids
    spans = [range(problem.starts[k], problem.starts[k + 1]) for k in range(problem.objects)]
    rows = [model.row(k) for k in range(len(problem.rows))]
    values = problem.value.tolist()

    lines = [f"# {line}".rstrip() for line in model.legend()]
    lines.append(MODEL.format(objective=model.objective_id, fingerprint=model.fingerprint))
    lines.append(_wrapped("set OBJECTS :=", (f"o{k + 1}" for k in range(problem.objects)), ";"))
    for k, span in enumerate(spans, 1):
        lines.append(_wrapped(f"set PLACES[o{k}] :=", (ids[j][1] for j in span), ";"))
    lines += ["", "param value :="]
    for k, span in enumerate(spans, 1):
        lines.append(_wrapped(f"  [o{k},*]", (f" {ids[j][1]} {values[j]}" for j in span)))
    lines += [";", ""]
    for name, wanted in (("MAXIMUMS", False), ("MINIMUMS", True)):
        members = (f"r{k}" for k, minimum in enumerate(model.minimum, 1) if minimum == wanted)
        lines.append(_wrapped(f"set {name} :=", members, ";"))
    lines += [_wrapped("param bound :=", (f" r{k} {bound}" for k, (_, bound) in enumerate(rows, 1)), ";"), ""]
    for k, (terms, _) in enumerate(rows, 1):
        lines.append(_wrapped(f"set COUNTED[r{k}] :=", ("({},{})".format(*ids[j]) for j, _ in terms), ";"))
    lines += ["", "param amount :="]
    for k, (terms, _) in enumerate(rows, 1):
        lines.append(_wrapped(f"  [r{k},*,*]", (" {} {} {}".format(*ids[j], a) for j, a in terms)))
    return "\n".join([*lines, ";", "", "end;", ""])
