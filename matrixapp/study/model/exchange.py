"""A study's way to GUSEK and other solvers, and their plan's way back."""

import contextlib
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import repeat

import numpy as np

from matrixapp.study.answer import Answer, answer
from matrixapp.study.errors import SHOWN, StudyError, quoted
from matrixapp.study.format import sizes
from matrixapp.study.format.files import write_study
from matrixapp.study.format.first_bytes import unicode_encoding
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.measures import measure_of
from matrixapp.study.model.options import Options
from matrixapp.study.model.routes.stepping import caption_of
from matrixapp.study.numbers.exact import plain, unscaled
from matrixapp.study.schema import Study
from matrixapp.study.uncertain import confidence_of
from matrixapp.study.wording.limits import amount_of, named_sentence
from solver.exchange.flat import lp_lines, mps_lines
from solver.exchange.glpsol import OutputError, read_plan
from solver.exchange.gmpl import gmpl_lines
from solver.exchange.labels import LONGEST, LabelledProblem, comment
from solver.exchange.streams import file_of
from solver.problem import Choice
from solver.result import Result, Status
from solver.solve import assess
from solver.verify import broken_rows

SUFFIXES = {"gmpl": "mod", "lp": "lp", "mps": "mps", "json": "json"}
"""The export formats, each with its file name's ending."""

_WRITERS = {"gmpl": gmpl_lines, "lp": lp_lines, "mps": mps_lines}
MODEL_FORMATS = tuple(_WRITERS)

Warn = Callable[[str], object]


def _check_exportable(compiled: Compiled) -> None:
    adding = compiled.adding(compiled.terms * compiled.weight, sizes.WRITTEN_ROW * compiled.row_count)
    allowed = sizes.allowed_points(len(compiled.study.moves), sizes.MOST_POINTS_EXPORTED)
    sizes.check_points([compiled.options.size, adding], allowed, "to export as a model")


def _as_exported(study: Study) -> Compiled:
    """Limits that a tighter one implies are left out only if the model would be too large with them."""
    compiled = Compiled(study)
    with contextlib.suppress(sizes.TooLargeError):
        whole = compiled.whole()
        _check_exportable(whole)
        return whole
    return compiled


def _model(study: Study) -> LabelledProblem:
    compiled = _as_exported(study)
    _check_exportable(compiled)
    return labelled(compiled)


def model_warnings(study: Study) -> list[str]:
    """Why another solver's best plan for the exported model may not be ours, if it may not."""
    return _model(study).warnings()


def export(study: Study, format: str, warn: Warn | None = None) -> bytes:
    """`warn` is given each of a model's warnings, which the file has too."""
    if format == "json":
        return write_study(study)
    model = _model(study)
    if warn:
        for warning in model.warnings():
            warn(warning)
    return file_of(_WRITERS[format](model))


def _captions(compiled: Compiled) -> Iterator[str]:
    subject_comment = cache(comment)
    for block in (each for each in compiled.blocks if not each.implied):
        if block.sums is None:
            yield from repeat(comment(f"Rule: {block.source.name}"), len(block.rows))
            continue
        rough = compiled.options.spread(measure_of(block.sums.limit))
        counted = f" (ranges at confidence {plain(confidence_of(compiled.study))})" if rough else ""
        unit = f"(x{10**block.sums.places}) " if block.sums.places else ""
        title = comment(unit + block.sums.limit.title + counted)
        for subject in block.sums.subjects:
            yield title if subject is None else f"{title}, for {subject_comment(subject)}"[:LONGEST]
    for link in compiled.links:
        yield from repeat(comment(f"Tie: {link.name}"), len(link.rows))


class _Captions:
    """Worded as they are written, since there may be millions."""

    def __init__(self, compiled: Compiled) -> None:
        self.compiled = compiled

    def __iter__(self) -> Iterator[str]:
        return _captions(self.compiled)


def _way_caption(options: Options, way: int) -> str:
    assert options.ways is not None
    actions, offers = options.study.actions, options.ways.offers
    taken = [f"{times} x {actions[offers.action[offer]].name}" for offer, times in options.ways.bundle(way)]
    if options.ways.ways.bonus[way] >= 0:
        return "the bonus holds"
    return "by a move" if options.ways.is_move[way] else ", ".join(taken) or "nothing"


def labelled(compiled: Compiled) -> LabelledProblem:
    study, options = compiled.study, compiled.options
    is_minimum = np.array([*(block.minimum for block in compiled.blocks), False], dtype=bool)
    lengths = np.diff(compiled.block_starts, append=len(compiled.problem.rows))
    extras = [f"Shared: {each.name}" for each in study.actions if each.shared]
    extras += [f"Bonus: {each.name}" for each in study.bonuses]
    way_caption = partial(_way_caption, options) if options.ways else None
    if options.routes:
        extras, way_caption = options.chooser_names[len(study.objects) :], partial(caption_of, options.routes)
    return LabelledProblem(
        problem=compiled.problem,
        title=study.name,
        objects=[*(item.name for item in study.objects), *extras],
        areas=[area.name for area in study.areas],
        area_of=options.area,
        rows=_Captions(compiled),
        minimum=np.repeat(is_minimum, lengths),
        value_places=compiled.value_places,
        commented=True,
        way_caption=way_caption,
    )


def breaches(compiled: Compiled, choice: Choice) -> list[str]:
    """A sentence for each limit or rule that the plan breaks, up to the number that an error shows."""
    sentences = []
    taken = compiled.problem.taken(choice)
    for row in broken_rows(compiled.problem, choice)[:SHOWN].tolist():
        if row >= compiled.block_starts[-1]:
            sentences.append("The plan counts an action or a bonus that its other choices do not agree with.")
            break
        block, k = compiled.block_of(row)
        name = quoted(block.source.name)
        sums = block.sums
        if sums is None:
            sentences.append(f"The plan breaks the rule {named_sentence(compiled.study, block.source)}.")
            continue
        subject = "" if sums.subjects[k] is None else f" for {quoted(sums.subjects[k])}"
        subject += f" {sums.limit.when}" if sums.limit.when else ""
        side, bound = ("least", sums.limit.min) if block.minimum else ("most", sums.limit.max)
        options, amounts = sums.rows.entries(k)
        used = unscaled(amounts[taken[options]].sum(), sums.places)
        total, allowed = (amount_of(compiled.study, sums.limit, each) for each in (used, bound or 0))
        against = f"it comes to {total}, and must be at {side} {allowed}"
        sentences.append(f"The plan breaks the limit {name}{subject}: {against}.")
    return list(dict.fromkeys(sentences))  # a rule may be broken in several periods


def check_output(study: Study, output: bytes) -> Answer:
    """The exactly checked plan in glpsol's output. Its word that there is none is reported as unknown."""
    compiled = _as_exported(study)
    try:
        choice = read_plan(labelled(compiled), output.decode(unicode_encoding(output), errors="replace"))
    except OutputError as error:
        raise StudyError(str(error)) from None
    if choice is None:
        return answer(compiled, Result(Status.UNKNOWN, method="gusek"))
    if faults := breaches(compiled, choice):
        raise StudyError(*faults)
    return answer(compiled, assess(compiled.problem, choice, "gusek"))
