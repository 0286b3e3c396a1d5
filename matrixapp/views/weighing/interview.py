"""One person's answers so far, and what to ask them next."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product

from matrixapp.study.schema import Comparison, Method
from matrixapp.study.weighing.pairs import Pair, islands, missing_links, pair_of, pairs_to_ask
from matrixapp.study.weighing.weights import Weighing, weigh


@dataclass(frozen=True)
class Interview:
    names: list[str]
    answers: dict[Pair, Comparison]  # by the pair as it was asked, in the order of asking
    method: Method

    def as_asked(self, first: str, second: str) -> Pair:
        """A pair keeps its sides when it is asked again."""
        return (second, first) if (second, first) in self.answers else (first, second)

    def with_answer(self, pair: Pair, answer: Comparison) -> "Interview":
        return replace(self, answers=self.answers | {self.as_asked(*pair): answer})

    @cached_property
    def islands(self) -> list[list[str]]:
        return islands(self.names, self.answers.values())

    @property
    def is_connected(self) -> bool:
        return len(self.islands) == 1

    @property
    def cut_off(self) -> list[str]:
        """The names outside the largest group that the answers connect."""
        largest = max(self.islands, key=len)
        return [name for name in self.names if name not in largest]

    def _unanswered(self, pairs: Iterable[Pair]) -> Iterator[Pair]:
        answered = set(map(pair_of, self.answers.values()))
        return (pair for pair in pairs if frozenset(pair) not in answered)

    @cached_property
    def waiting(self) -> list[Pair]:
        """The usual questions that have no answer yet."""
        return list(self._unanswered(pairs_to_ask(self.names)))

    @cached_property
    def bridge(self) -> Pair | None:
        """After the usual questions: a new pair that would connect what they have not."""
        if self.waiting:
            return None
        across = (pair for one, other in combinations(self.islands, 2) for pair in product(one, other))
        return next(self._unanswered(across), None)

    @cached_property
    def questions(self) -> list[Pair]:
        return [*self.answers, *self.waiting, *filter(None, [self.bridge])]

    @property
    def next_pair(self) -> Pair | None:
        return self.waiting[0] if self.waiting else self.bridge

    @cached_property
    def weighing(self) -> Weighing:
        """Until the answers connect all names, each group of them shares what equal weights would give it."""
        given = list(self.answers.values())
        links = [Comparison(first, second, 1) for first, second in missing_links(self.names, given)]
        whole = weigh(self.names, given + links, self.method)
        if self.is_connected:
            return whole
        shares = dict(whole.shares)
        for island in self.islands:
            scale = len(island) / len(self.names) / sum(shares[name] for name in island)
            shares |= {name: shares[name] * scale for name in island}
        return replace(whole, shares=shares)

    @property
    def compared(self) -> set[str]:
        return {name for island in self.islands if len(island) > 1 for name in island}
