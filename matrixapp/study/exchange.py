"""A study's way to GUSEK and other solvers, and their plan's way back."""

from collections.abc import Callable

import numpy as np

from matrixapp.study.answer import Answer, answer
from matrixapp.study.compile import Block, Compiled
from matrixapp.study.errors import SHOWN, StudyError, quoted
from matrixapp.study.files import write_study
from matrixapp.study.numbers import plain, shown
from matrixapp.study.schema import Study
from matrixapp.study.text import unicode_encoding
from matrixapp.study.uncertain import confidence_of
from solver.exchange.flat import write_lp, write_mps
from solver.exchange.glpsol import OutputError, read_plan
from solver.exchange.gmpl import write_gmpl
from solver.exchange.labels import LabelledProblem
from solver.problem import Choice
from solver.result import Result, Status
from solver.solve import assess
from solver.verify import broken_rows

SUFFIXES = {"gmpl": "mod", "lp": "lp", "mps": "mps", "json": "json"}
"""The export formats, each with its file name's ending."""

_WRITERS: dict[str, Callable[[LabelledProblem], str]] = {"gmpl": write_gmpl, "lp": write_lp, "mps": write_mps}


def export(study: Study, format: str) -> bytes:
    if format == "json":
        return write_study(study)
    return _WRITERS[format](labelled(Compiled(study))).encode("ascii")


def _captions(block: Block, compiled: Compiled) -> list[str]:
    if block.sums is None:
        return [f"Rule: {block.source.name}"]
    rough = compiled.options.spread(block.sums.limit.measure)
    counted = f" (ranges at confidence {plain(confidence_of(compiled.study))})" if rough else ""
    unit = f"(x{10**block.sums.places}) " if block.sums.places else ""
    return [
        unit + block.source.name + counted + ("" if s is None else f", for {s}") for s in block.sums.subjects
    ]


def labelled(compiled: Compiled) -> LabelledProblem:
    study, blocks = compiled.study, compiled.blocks
    return LabelledProblem(
        problem=compiled.problem,
        title=study.name,
        objects=[item.name for item in study.objects],
        areas=[area.name for area in study.areas],
        area_of=compiled.options.area,
        rows=[caption for block in blocks for caption in _captions(block, compiled)],
        minimum=np.repeat(
            np.array([block.minimum for block in blocks], dtype=bool), np.diff(compiled.block_starts)
        ),
        value_places=compiled.value_places,
    )


def breaches(compiled: Compiled, choice: Choice) -> list[str]:
    """A sentence for each limit or rule that the plan breaks, up to the number that an error shows."""
    sentences, taken = [], compiled.problem.taken(choice)
    for row in broken_rows(compiled.problem, choice)[:SHOWN].tolist():
        block, k = compiled.block_of(row)
        name, sums = quoted(block.source.name), block.sums
        if sums is None:
            sentences.append(f"The plan breaks the rule {name}.")
            continue
        subject = "" if sums.subjects[k] is None else f" for {quoted(sums.subjects[k])}"
        side, bound = ("least", sums.limit.min) if block.minimum else ("most", sums.limit.max)
        figures = f"it comes to {shown(sums.used(taken)[k])}, and must be at {side} {shown(bound or 0)}"
        sentences.append(f"The plan breaks the limit {name}{subject}: {figures}.")
    return sentences


def check_output(study: Study, output: bytes) -> Answer:
    """The exactly checked plan in glpsol's output. Its word that there is none is reported as unknown."""
    compiled = Compiled(study)
    try:
        choice = read_plan(labelled(compiled), output.decode(unicode_encoding(output), errors="replace"))
    except OutputError as error:
        raise StudyError(str(error)) from None
    if choice is None:
        return answer(compiled, Result(Status.UNKNOWN, method="gusek"))
    if faults := breaches(compiled, choice):
        raise StudyError(*faults)
    return answer(compiled, assess(compiled.problem, choice, "gusek"))
