"""The methods that a user can ask for by name.

A new method is a file in this folder, with a function that offers plans to a `Search` and proves what it can,
and a line in `_RUNNERS`. That gives it to `solve` and to the command line. To have it compared with the
others in Explore, list it in `matrixapp/questions/methods.py` too.
"""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from solver.methods.bissa import bissa
from solver.methods.flip import flip
from solver.methods.greedy import greedy
from solver.methods.horowitz_sahni import horowitz_sahni
from solver.methods.multiple_choice_greedy import multiple_choice_greedy
from solver.search import Search


class _Settings(NamedTuple):
    """What only some methods take."""

    solver: str | None
    seed: int


def _ilp(search: Search, settings: _Settings) -> None:
    import_module("solver.ilp").ilp(search, settings.solver)  # PuLP takes a tenth of a second to load


_RUNNERS: dict[str, Callable[[Search, _Settings], None]] = {
    "ilp": _ilp,
    "bissa": lambda search, _: bissa(search),
    "greedy": lambda search, _: greedy(search),
    "horowitz-sahni": lambda search, _: horowitz_sahni(search),
    "flip": lambda search, settings: flip(search, settings.seed),
    "multiple-choice-greedy": lambda search, _: multiple_choice_greedy(search),
}
METHODS = ("auto", *_RUNNERS)


def run_named(search: Search, method: str, solver: str | None, seed: int) -> None:
    """Any method but "auto"."""
    _RUNNERS[method](search, _Settings(solver, seed))
