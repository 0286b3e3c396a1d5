"""The work of `weights` and `panel`, apart so that a program which only solves does not wait for it."""

import json
import os
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from matrixapp.questions.base import Setting
from matrixapp.questions.catalogue import asked
from matrixapp.questions.disputes import Disputes, DoesItMatter
from matrixapp.questions.disputes_fields import disputes_fields
from matrixapp.sheets.comparisons.fields import weights_fields
from matrixapp.sheets.comparisons.members import TableFile, checked_method, weigh_tables
from matrixapp.sheets.studies import read_file
from matrixapp.study.format.files import to_json
from matrixapp.study.model.compile import Compiled
from matrixapp.study.panel.outcome import pool_of, with_result
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.panel.spread import result_fields
from matrixapp.study.schema import Study


def weights(tables: Sequence[str | os.PathLike[str] | bytes], method: str, sheet: str) -> dict[str, Any]:
    files = [
        TableFile(f"Table {k}", each)
        if isinstance(each, bytes)
        else TableFile(str(each), read_file(Path(each)))
        for k, each in enumerate(tables, 1)
    ]
    return weights_fields(weigh_tables(files, method, sheet=sheet))


def _pool(study: Study, method: str | None) -> Pool:
    return pool_of(study, None if method is None else checked_method(method))


def panel(study: Study, method: str | None, time_limit: float, thorough: bool) -> dict[str, Any]:
    pool = _pool(study, method)
    compiled = Compiled(pool.study)
    work = asked(DoesItMatter(thorough), Setting(compiled), time_limit)
    try:
        found = work.wait()
    finally:
        work.stop.set()  # so that an interrupted notebook cell does not leave it running
    disputes = disputes_fields(compiled.options, found) if isinstance(found, Disputes) else None
    return json.loads(to_json(result_fields(pool) | {"disputes": disputes}), parse_float=Decimal)


def apply_panel(study: Study, method: str | None) -> Study:
    return with_result(_pool(study, method))
