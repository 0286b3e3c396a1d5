"""Which pairs to ask about, and which names the answers connect."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import isqrt

from matrixapp.study.schema import Comparison

Pair = tuple[str, str]
MOST_TIMES = 10**6  # that one thing can matter more than another
ALL_PAIRS_UP_TO = 5  # names, which make at most twice as many pairs


def pair_of(answer: Comparison) -> frozenset[str]:
    """The same whichever matters more."""
    return frozenset((answer.more, answer.less))


def pairs_to_ask(names: Sequence[str]) -> list[Pair]:
    """Twice as many as there are names, or all. Each name is in four, and the first n - 1 connect them all.

    They are a ring and its chords. Any three answers can then be left out without cutting a name off.
    """
    count = len(names)
    if count <= ALL_PAIRS_UP_TO:
        numbers = sorted(combinations(range(count), 2), key=lambda pair: pair[1] - pair[0])
    else:
        chord = isqrt(count)  # the length that keeps chains between any two names short
        numbers = [(k, (k + step) % count) for step in (1, chord) for k in range(count)]
    return [(names[first], names[second]) for first, second in numbers]


def islands(names: Sequence[str], answers: Iterable[Comparison]) -> list[list[str]]:
    """The groups of names that chains of answers connect, each in the order of `names`."""
    island = {name: {name} for name in names}
    for answer in answers:
        if answer.times is not None and answer.less not in island[answer.more]:
            joined = island[answer.more] | island[answer.less]
            island |= dict.fromkeys(joined, joined)
    groups: dict[int, list[str]] = {}
    for name in names:
        groups.setdefault(id(island[name]), []).append(name)
    return list(groups.values())


def missing_links(names: Sequence[str], answers: Iterable[Comparison]) -> list[Pair]:
    """The fewest further pairs that would connect all the names."""
    groups = islands(names, answers)
    return [(groups[0][0], group[0]) for group in groups[1:]]
