"""The whole of "Does it matter?" against one solve of the same study, in the same run, as a Markdown table.

Both start from the study value, so both compile it, and the question solves the panel's plan too. Times are
processor seconds, each the least of some repeats.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import TypeVar

from benchmarks import runs
from benchmarks.panels import PRICINGS, panel
from matrixapp.questions.base import Setting
from matrixapp.questions.disputes import Disputes, DoesItMatter
from matrixapp.study.model.compile import Compiled
from matrixapp.study.schema import Study
from solver.clock import Clock
from solver.solve import solve

SECONDS = 600
COLUMNS = [
    "Study",
    "Steps",
    "Disputed",
    "With a cause",
    "Solved for",
    "One solve",
    "Question",
    "Question ÷ solve",
]

Found = TypeVar("Found")


def _timed(work: Callable[[], Found]) -> tuple[float, Found]:
    began = time.process_time()
    found = work()
    return time.process_time() - began, found


def _solved(study: Study) -> None:
    solve(Compiled(study).problem, time_limit=SECONDS)


def _asked(study: Study, question: DoesItMatter) -> Disputes:
    *_, found = question.ask(Setting(Compiled(study)), Clock(SECONDS))
    found.debate.agenda  # noqa: B018  # ranking the judgements is part of the question
    return found


def row(name: str, study: Study, question: DoesItMatter, repeats: int) -> list[str]:
    turns = [
        (_timed(partial(_solved, study))[0], *_timed(partial(_asked, study, question)))
        for _ in range(repeats)
    ]
    one, whole, found = min(each[0] for each in turns), min(each[1] for each in turns), turns[-1][2]
    if not found.exact:
        raise SystemExit(f"{name}: not every member's plan is proven best")
    disputed = found.debate.disputed
    solved = sum(any(voice.dissent.is_solved for voice in each.voices) for each in disputed)
    counts = [len(found.courses), len(disputed), sum(bool(each.causes) for each in disputed), solved]
    return [name, *map(str, counts), f"{one:.3g}", f"{whole:.3g}", f"{whole / one:.3g}"]


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="default: 5")
    parser.add_argument("--objects", type=int, default=60, help="default: 60")
    parser.add_argument("--members", type=int, default=15, help="default: 15")
    parser.add_argument("--limits", type=int, choices=(1, 2), help="1 is a budget alone (default: each)")
    parser.add_argument("--repeats", type=int, default=5, help="default: 5")
    parser.add_argument("--thorough", action="store_true", help="solve for the cause of every dissent")
    arguments = parser.parse_args(argv)
    runs.print_header(COLUMNS)
    counts = [arguments.limits] if arguments.limits else [1, 2]
    for pricing, limits, seed in product(PRICINGS, counts, range(arguments.seeds)):
        study = panel(pricing, seed, arguments.objects, arguments.members, limits)
        name = f"{pricing}, {'a budget' if limits == 1 else 'two limits'}, seed {seed}"
        runs.print_row(row(name, study, DoesItMatter(arguments.thorough), arguments.repeats))


if __name__ == "__main__":
    main()
