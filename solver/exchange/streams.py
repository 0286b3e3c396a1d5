"""Going through millions of numbers and lines while holding only a few as Python objects."""

import io
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from solver.arrays import Ints

BATCH = 50_000


def pieces(array: Ints) -> Iterator[list[Any]]:
    return (array[k : k + BATCH].tolist() for k in range(0, len(array), BATCH))


def each_of(array: Ints) -> Iterable[Any]:
    return array.tolist() if len(array) <= BATCH else chain.from_iterable(pieces(array))


def file_of(lines: Iterable[str]) -> bytes:
    file, left = io.BytesIO(), iter(lines)
    while batch := list(islice(left, BATCH // 10)):
        file.write("\n".join([*batch, ""]).encode("ascii"))
    return file.getvalue()
