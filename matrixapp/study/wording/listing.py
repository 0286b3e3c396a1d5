"""Several names in one sentence, and its first letter."""

from collections.abc import Iterable, Sequence
from itertools import islice

from matrixapp.study.numbers.exact import shown
from matrixapp.study.wording.direction import isolated

LISTED = 4


def capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def listing(names: Sequence[str], word: str = "or", most: int = LISTED) -> str:
    """Names as "A, B or C", shortened when there are many."""
    if len(names) > most + 1:
        names = [*names[:most], f"{shown(len(names) - most)} others"]
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else "".join(names)


def names_of(names: Sequence[str], word: str = "or") -> str:
    """A `listing` of users' names, which keep their order in any script."""
    return listing([isolated(name) for name in names], word)


def _runs_on(name: str) -> bool:
    return "," in name or " and " in name or " & " in name


def names_apart(names: Sequence[str], most: int = LISTED) -> str:
    """A list that stands alone. Semicolons keep names such as "Arts and Humanities" apart."""
    told = names if len(names) <= most + 1 else [*names[:most], f"and {shown(len(names) - most)} others"]
    return "; ".join(map(isolated, told))


def names_within(names: Sequence[str], most: int = LISTED) -> str:
    """A list inside a sentence. If a name would run into the next, all are in quotation marks."""
    form = "“{}”" if len(names) > 1 and any(map(_runs_on, names[: most + 1])) else "{}"
    return listing([form.format(isolated(name)) for name in names], "and", most)


def set_off(name: str) -> str:
    """For a list with commas: in double quotes if it holds one, which is also how a command reads it."""
    if "," not in name and not name.startswith('"'):
        return name
    return '"' + name.replace('"', '""') + '"'


def with_commas(names: Iterable[str]) -> str:
    """Every one of the names."""
    return ", ".join(map(set_off, names))


def first_of(names: Iterable[str], count: int) -> str:
    """As `listing` gives so many names, without going through them all."""
    first = list(islice(names, LISTED + 1))
    return listing(first if count == len(first) else [*first[:LISTED], f"{shown(count - LISTED)} others"])
