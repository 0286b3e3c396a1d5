"""Seeded close calls against enumeration. Exits 1 if any answer is wrong or left open."""

import argparse
import json
import multiprocessing
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks.shapes import Data, close
from matrixapp.study.format.files import read_study
from matrixapp.study.model.compile import Compiled
from solver.result import Result, Status
from solver.solve import solve

LARGEST = 22  # projects: every choice is held in memory
VERDICTS = ("right", "wrong value", "wrong cost", "wrong 'no plan'", "wrong bound", "open", "open tie")

Totals = tuple[int, int]  # value and cost


def enumerated(study: Data) -> Totals | None:
    """The best totals of a take-or-leave list of whole amounts. It shares no code with the product."""

    def of_every_choice(measure: str) -> np.ndarray:
        totals = np.zeros(1, dtype=np.int64)
        for move in study["moves"]:
            totals = np.concatenate([totals, totals + (move | move["uses"])[measure]])
        return totals

    value, cost = of_every_choice("value"), of_every_choice("cost")
    fits = np.ones(len(value), dtype=bool)
    for limit in study["limits"]:
        used = of_every_choice(limit["measure"])
        fits &= (limit.get("min", used) <= used) & (used <= limit.get("max", used))
    if not fits.any():
        return None
    best = value[fits].max()
    return int(best), int(cost[fits & (value == best)].min())


def verdict(result: Result, truth: Totals | None) -> str:
    if truth is None:
        return {Status.INFEASIBLE: "right", Status.UNKNOWN: "open"}.get(result.status, "wrong 'no plan'")
    value, cost = truth
    if result.status is Status.INFEASIBLE:
        return "wrong 'no plan'"
    if result.status is not Status.OPTIMAL:
        return "wrong bound" if result.bound is not None and result.bound < value else "open"
    if result.value != value:
        return "wrong value"
    if not result.cheapest:
        return "open tie"
    return "right" if result.cost == cost else "wrong cost"


def judged(seed: int, size: int, seconds: float, method: str) -> tuple[str, str]:
    """The verdict on one study, and a line that describes it."""
    study = close(seed, size)
    problem, truth = Compiled(read_study(json.dumps(study).encode())).problem, enumerated(study)
    result = solve(problem, time_limit=seconds, method=method)
    found = verdict(result, truth)
    ours = f"{result.status} ({result.value}, {result.cost})"
    return found, f"{study['name']}: {found}: {ours}, against {truth or 'no plan'}"


def _each(judge: Callable[[int], tuple[str, str]], seeds: range, processes: int) -> Iterator[tuple[str, str]]:
    if processes < 2:
        yield from map(judge, seeds)
        return
    with multiprocessing.get_context("spawn").Pool(processes) as pool:
        yield from pool.imap(judge, seeds, chunksize=20)


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20_000, help="how many studies (default: 20,000)")
    parser.add_argument("--first", type=int, default=0, help="the first seed (default: 0)")
    parser.add_argument("--size", type=int, default=11, help="the projects in each (default: 11)")
    parser.add_argument("--seconds", type=float, default=10, help="each solve's time limit (default: 10)")
    parser.add_argument("--method", default="auto", help="default: auto")
    parser.add_argument("--processes", type=int, default=2, help="default: 2")
    arguments = parser.parse_args(argv)
    if not 1 <= arguments.size <= LARGEST:
        parser.error(f"--size must be from 1 to {LARGEST}, so that every choice can be listed")
    judge = partial(judged, size=arguments.size, seconds=arguments.seconds, method=arguments.method)
    seeds = range(arguments.first, arguments.first + arguments.count)
    counts: Counter[str] = Counter()
    for found, line in _each(judge, seeds, arguments.processes):
        counts[found] += 1
        if found != "right":
            print(line, flush=True)
    print(f"{len(seeds):,} close calls:", ", ".join(f"{counts[each]:,} {each}" for each in VERDICTS))
    return int(counts["right"] < len(seeds))


if __name__ == "__main__":
    sys.exit(main())
