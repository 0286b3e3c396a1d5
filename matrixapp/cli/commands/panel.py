"""`stratmatrix panel`."""

import time
from argparse import Namespace

from matrixapp.cli.paths import check_target, study_format, write
from matrixapp.cli.printing.disputes import print_disputes
from matrixapp.cli.printing.output import print_json, print_remarks
from matrixapp.cli.printing.panel import print_result
from matrixapp.cli.waiting import leave, wait
from matrixapp.questions.base import Setting
from matrixapp.questions.catalogue import asked, progress_of
from matrixapp.questions.disputes import Disputes, DoesItMatter
from matrixapp.questions.disputes_fields import disputes_fields
from matrixapp.sheets.studies import export_study, load_file
from matrixapp.study.model.compile import Compiled
from matrixapp.study.panel.outcome import pool_of, with_result
from matrixapp.study.panel.spread import result_fields


def run(arguments: Namespace) -> int:
    began = time.monotonic()
    pool = pool_of(load_file(arguments.file), arguments.method)
    if target := arguments.apply:
        check_target(target, arguments.file)
        write(target, export_study(with_result(pool), study_format(target)))
        print_remarks([f"Wrote {target}"])
    if not arguments.json:
        print_result(pool)  # which needs no search, so it comes at once
    compiled = Compiled(pool.study)
    work = asked(DoesItMatter(arguments.thorough), Setting(compiled), arguments.time_limit, began)
    found = wait(work, progress_of)
    disputes = found if isinstance(found, Disputes) else None
    if arguments.json:
        print_json(
            result_fields(pool) | {"disputes": disputes and disputes_fields(compiled.options, disputes)}
        )
    else:
        print_disputes(pool.study, disputes)
    return leave(0, work)
