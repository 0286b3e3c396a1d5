"""What an action adds, as the text of one cell: "Research +1; Demand -2"."""

import re

from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.matrix.placement import holds_ratios
from matrixapp.study.numbers.exact import Number, editable
from matrixapp.study.numbers.numerals import typed, typed_money, typed_share
from matrixapp.study.schema import Adds, Axis

_NUMBER = r"[-+−]?\s*(?:\d[\d.,]*\d|\d|[.,]\d+)\s*%?"
_BETWEEN = re.compile(r"[\s;,]*(?:and\s+)?")


def takes_percent(axes: dict[str, Axis], key: str, criterion: str) -> bool:
    """Whether +5% can be added to that axis or criterion. On a scale of points, it has no one meaning."""
    if key:
        return not axes[key].criteria
    return any((each.name, each.max) == (criterion, 100) for axis in axes.values() for each in axis.criteria)


class TypedAdds:
    """A criterion goes before an axis of the same name, which is then written as x or y."""

    def __init__(self, axes: dict[str, Axis]) -> None:
        self._axes = axes
        self._criteria = [each.name for axis in axes.values() for each in axis.criteria]
        self._targets = {name: ("", name) for name in self._criteria}  # an axis's key, or a criterion's name
        self._axis_names = {}
        for key, axis in axes.items():
            name = next(
                each for each in (axis.name, key, f"axis {key}") if each and each not in self._targets
            )
            self._axis_names[key], self._targets[name] = name, (key, "")
        for key in axes:
            self._targets.setdefault(key, (key, ""))
        names = "|".join(map(re.escape, sorted(self._targets, key=len, reverse=True)))
        self._entry = re.compile(
            rf"(?:({names})\s*(?::|by\b)?\s*({_NUMBER})|({_NUMBER})\s*(?:(?:on|to)\s+)?({names}))(?!\w)",
            re.IGNORECASE,
        )

    @property
    def names(self) -> list[str]:
        """Those to offer: the criteria, and each axis that has none."""
        return [
            *self._criteria,
            *(self._axis_names[key] for key, axis in self._axes.items() if not axis.criteria),
        ]

    def text(self, adds: Adds) -> str:
        entries = [*adds.ratings.items()]
        entries += [
            (name, getattr(adds, key)) for key, name in self._axis_names.items() if getattr(adds, key)
        ]
        return "; ".join(f"{name} {'+' * (amount >= 0)}{editable(amount)}" for name, amount in entries)

    def _fault(self, rest: str) -> StudyError:
        piece = rest.split(";")[0].strip()
        name = re.sub(_NUMBER, "", piece).strip(" :,->→")
        if name and name.casefold() not in map(str.casefold, self._targets):
            return StudyError(
                f"There is no criterion or axis {quoted(name)}.{suggestion(name, self._targets)}"
            )
        return StudyError(f"Give a name and a number, as in {quoted(f'{name or self.names[0]} +1')}.")

    def amount(self, key: str, criterion: str, text: str) -> Number:
        bare = "".join(text.split()).removeprefix("+")
        if not takes_percent(self._axes, key, criterion):
            return typed_money(bare)
        return typed_share(bare) if key and holds_ratios(self._axes[key]) else typed(bare)

    def read(self, text: str) -> Adds:
        adds, at, seen = Adds(), 0, set()
        while at < len(text):
            if (entry := self._entry.match(text, at)) is None:
                raise self._fault(text[at:])
            given = entry[1] or entry[4]
            name = (
                given
                if given in self._targets
                else next(n for n in self._targets if n.casefold() == given.casefold())
            )
            key, criterion = target = self._targets[name]
            if target in seen:
                raise StudyError(f"{quoted(name)} is here twice.")
            seen.add(target)
            amount = self.amount(key, criterion, entry[2] or entry[3])
            if key:
                setattr(adds, key, amount)
            else:
                adds.ratings[criterion] = amount
            at = _BETWEEN.match(text, entry.end()).end()  # type: ignore[union-attr]
        return adds
