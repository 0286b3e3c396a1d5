"""Reading a plan from glpsol's screen output or its `-o` report."""

import re
from bisect import bisect_left
from itertools import pairwise

import numpy as np

from solver.exchange.labels import LabelledProblem
from solver.problem import Choice

_NUMBER = r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
_END = r"((?:a\d+|out|is)(?:w\d+)?)"
_SCREEN = re.compile(r"STRATMATRIX\s+MODEL\s+([0-9a-f]{16})|STRATMATRIX\s+PLAN\s+([0-9a-f]{16})")
_PLACE = re.compile(rf"PLACE\s+(o\d+)\s+{_END}\s+{_NUMBER}")
_REPORT = re.compile(r"Status:\s+([A-Z() -]+?)\s+Objective:\s+value_([0-9a-f]{16})")
# A long name pushes the rest of its line onto the next. A relaxation's report has a basis status.
_COLUMN = re.compile(rf"\bx[\[_](o\d+)[,_]{_END}\]?\s+(?:\*|B|N[LUFS])?\s*{_NUMBER}")
_NO_PLAN = ("EMPTY", "UNDEFINED", "INFEASIBLE")


class OutputError(ValueError):
    """The text is not glpsol's complete answer to this model."""


def read_plan(model: LabelledProblem, text: str) -> Choice | None:
    """The plan of the last run in `text`, or None if that run found none. Limits are not checked here."""
    runs = [*_SCREEN.finditer(text), *_REPORT.finditer(text)]
    if not runs:
        raise OutputError(
            "This is not GUSEK's output for a Stratmatrix model: it has no model fingerprint. "
            "Give the whole output pane of the GMPL model, or the .out report of any of the three models."
        )
    last = max(runs, key=lambda match: match.start())
    fingerprint, rest = last[2] or last[1], text[last.end() :]
    if fingerprint != model.fingerprint:
        raise OutputError(
            f"This output comes from another model (fingerprint {fingerprint}; this study's is "
            f"{model.fingerprint}). If the study has changed, export it and run it again."
        )
    if last.re is _REPORT:
        if any(word in last[1] for word in _NO_PLAN):
            return None
        places, complete = _COLUMN.findall(rest), "End of output" in rest
    else:
        if rest.lstrip().startswith('\\n";'):
            raise OutputError("This is the model itself. Run it in GUSEK, then give its output.")
        places, complete = _PLACE.findall(rest), re.search(r"STRATMATRIX\s+END", rest) is not None
        # After an infeasible relaxation the model may still print whatever point the simplex left.
        began = text.rfind("STRATMATRIX MODEL", 0, last.end())
        if re.search(r"HAS NO (PRIMAL |INTEGER )?FEASIBLE", text[max(began, 0) :]):
            return None
        if complete and not places and model.problem.objects:
            return None
    if not complete and len({owner for owner, _, x in places if float(x)}) < model.problem.objects:
        raise OutputError("The output is cut short: it ends before the plan does. Give all of it.")
    return _choice(model, places)


def _choice(model: LabelledProblem, places: list[tuple[str, str, str]]) -> Choice:
    areas = {key: k for k, key in enumerate(model.area_ids)}
    spans = {f"o{k}": span for k, span in enumerate(pairwise(model.problem.starts.tolist()), 1)}
    choice = np.full(model.problem.objects, -1)
    for owner, area, share in places:
        if abs(float(share)) < 1e-4:
            continue
        first, end = spans.get(owner, (0, 0))
        place, _, way = area.partition("w")
        option = bisect_left(model.area_of, areas.get(place, -1), first, end) + max(int(way or 1) - 1, 0)
        if option >= end or model.area_of[option] != areas.get(place):
            raise OutputError(f"The plan puts {owner} in {area}, which this study does not allow.")
        k = model.problem.owner[option]
        if abs(float(share) - 1) > 1e-4 or choice[k] not in (-1, option):
            raise OutputError(f"The plan splits “{model.objects[k]}” between areas.")
        choice[k] = option
    if (choice < 0).any():
        raise OutputError(f"The plan does not place “{model.objects[int(np.argmin(choice))]}”.")
    return choice
