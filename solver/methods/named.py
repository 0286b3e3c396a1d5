"""The methods that a user can ask for by name."""

from importlib import import_module

from solver.methods.bissa import bissa
from solver.methods.flip import flip
from solver.methods.greedy import greedy
from solver.methods.horowitz_sahni import horowitz_sahni
from solver.methods.multiple_choice_greedy import multiple_choice_greedy
from solver.search import Search

METHODS = ("auto", "ilp", "bissa", "greedy", "horowitz-sahni", "flip", "multiple-choice-greedy")
_PLAIN = {
    "bissa": bissa,
    "greedy": greedy,
    "horowitz-sahni": horowitz_sahni,
    "multiple-choice-greedy": multiple_choice_greedy,
}


def run_named(search: Search, method: str, solver: str | None, seed: int) -> None:
    """Any method but "auto"."""
    if method in _PLAIN:
        _PLAIN[method](search)
    elif method == "flip":
        flip(search, seed)
    else:
        import_module("solver.ilp").ilp(search, solver)  # PuLP takes a tenth of a second to load
