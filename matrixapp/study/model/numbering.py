"""A study's objects and areas as numbers, and where each object is today."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from matrixapp.study.matrix.placement import area_of
from matrixapp.study.numbers.exact import Column, scaled
from matrixapp.study.schema import Study
from solver.arrays import Index

Place = tuple[str, str | None]
"""An object's name and an area's. None is outside."""


def index(numbers: list[int]) -> Index:
    return np.array(numbers, dtype=np.int64)


class Numbering:
    """Both count from 0 in the study's order. Area number `outside` comes after the last area.

    After that comes `nowhere`, for what belongs to no area: a shared action or a bonus.
    """

    def __init__(self, study: Study) -> None:
        self._objects = study.objects
        self.area_names: list[str | None] = [*(area.name for area in study.areas), None]
        self.area_number = {name: k for k, name in enumerate(self.area_names)}
        self.object_number = {item.name: k for k, item in enumerate(study.objects)}
        self.outside = len(study.areas)
        self.nowhere = self.outside + 1
        self.current = self.areas(area_of(study.matrix, item) for item in study.objects)

    def areas(self, names: Iterable[str | None]) -> Index:
        return index([self.area_number[name] for name in names])

    def objects(self, names: Iterable[str]) -> Index:
        return index([self.object_number[name] for name in names])

    @cached_property
    def today(self) -> dict[str, str | None]:
        areas = (self.area_names[k] for k in self.current.tolist())
        return dict(zip(self.object_number, areas, strict=True))

    @cached_property
    def sizes(self) -> Column:
        return scaled([item.size for item in self._objects])

    def key(self, owner: Any, area: Any) -> Any:
        """One number for each (object, area) pair, ascending by object and then by area."""
        return owner * (self.outside + 1) + area

    def keys_of(self, places: Iterable[Place]) -> Index:
        return index([self.key(self.object_number[name], self.area_number[area]) for name, area in places])

    def split(self, keys: Index) -> tuple[Index, Index]:
        """The reverse of `key`."""
        return np.divmod(keys, self.outside + 1)
