"""Stratmatrix from Python, with no server and no database: `solve(load("study.json"))`."""

import os
from collections.abc import Mapping
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from matrixapp.sheets.studies import load_file, read_file
from matrixapp.study.answer import Answer, answer
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import read_study
from matrixapp.study.model.compile import Compiled
from matrixapp.study.plan.doubts import with_doubts
from matrixapp.study.schema import Study
from solver.watch import Watched

__all__ = ["Answer", "Study", "StudyError", "apply_panel", "load", "panel", "report", "solve", "weights"]


def _plain(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise TypeError(type(value).__name__)


_encoder = msgspec.json.Encoder(decimal_format="number", enc_hook=_plain)


def _read(study: Study | Mapping[str, Any]) -> Study:
    try:
        return read_study(_encoder.encode(study))
    except TypeError as error:
        raise StudyError(f"The study holds something that a study file cannot: {error}.") from None


def load(source: str | os.PathLike[str] | Mapping[str, Any]) -> Study:
    """The study in a study file or workbook, or in a dictionary of the same form as the file."""
    return _read(dict(source)) if isinstance(source, Mapping) else load_file(Path(source))


def solve(study: Study, *, time_limit: float = 10, gap: float = 0, method: str = "auto") -> Answer:
    """The cheapest of the best plans. The study is checked first, so you may edit it after loading."""
    compiled = Compiled(_read(study))
    search = Watched(
        compiled.problem, time_limit=time_limit, groups=compiled.row_sets, gap=gap, method=method
    )
    try:
        return with_doubts(compiled.options, answer(compiled, search.wait()))
    finally:
        search.stop.set()  # so that an interrupted notebook cell does not leave it running


def report(
    study: Study,
    format: str = "pptx",
    *,
    template: str | os.PathLike[str] | bytes | None = None,
    time_limit: float = 10,
) -> bytes:
    """Solve, and give the report as `pptx`, `html`, `xlsx`, `png` or `svg`.

    `template` is a .potx or .pptx file for the slides, or its content. After the search's `time_limit`, up to
    eight seconds go to what more money buys and what holds the plan back.
    """
    if template is not None and not isinstance(template, bytes):
        template = read_file(Path(template))
    search = partial(solve, study, time_limit=time_limit)
    return import_module("stratmatrix._reporting").written(Compiled(_read(study)), search, format, template)


def weights(
    *tables: str | os.PathLike[str] | bytes, method: str = "geometric", sheet: str = ""
) -> dict[str, Any]:
    """What `stratmatrix weights --json` prints, with exact numbers. A table is a file, or its content."""
    return import_module("stratmatrix._judging").weights(tables, method, sheet)


def panel(
    study: Study, *, method: str | None = None, time_limit: float = 60, thorough: bool = False
) -> dict[str, Any]:
    """What `stratmatrix panel --json` prints: the panel's result, and whether its disagreement matters."""
    return import_module("stratmatrix._judging").panel(_read(study), method, time_limit, thorough)


def apply_panel(study: Study, *, method: str | None = None) -> Study:
    """A copy of the study with its panel's weights and ratings."""
    return import_module("stratmatrix._judging").apply_panel(_read(study), method)
