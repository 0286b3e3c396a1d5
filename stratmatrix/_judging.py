"""The work of `weights`, apart so that a program which only solves does not wait for it to load."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matrixapp.sheets.comparisons.fields import weights_fields
from matrixapp.sheets.comparisons.members import TableFile, weigh_tables
from matrixapp.sheets.studies import read_file


def weights(tables: Sequence[str | os.PathLike[str] | bytes], method: str, sheet: str) -> dict[str, Any]:
    files = [
        TableFile(f"Table {k}", each)
        if isinstance(each, bytes)
        else TableFile(str(each), read_file(Path(each)))
        for k, each in enumerate(tables, 1)
    ]
    return weights_fields(weigh_tables(files, method, sheet=sheet))
