"""What the page of an interview shows, whether it weighs criteria or ranks areas."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple, get_args

from django.http import QueryDict

from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Comparison, Method
from matrixapp.study.weighing.pairs import Pair
from matrixapp.study.weighing.weights import CONSISTENT
from matrixapp.study.wording.comparisons import DEGREES, METHODS, comparison_text, consistency_text
from matrixapp.views.weighing.address import END, Address
from matrixapp.views.weighing.choices import choice_of, read_choice


class Link(NamedTuple):
    label: str
    address: str
    is_current: bool = False


class Row(NamedTuple):
    name: str
    present: Number
    new: Number | None  # None until it has been compared
    length: str  # of its bar, for CSS


class ShownClash(NamedTuple):
    given: Link  # to its question
    fitting: Link  # takes it


class Screen:
    degrees, customary_ratio = DEGREES, CONSISTENT

    def __init__(self, names: Mapping[int, str], query: QueryDict) -> None:
        self.address = Address(names)
        self.interview, self.lost = self.address.read(query)
        self._ask = query.get("ask", "")
        self.pair = self._pair()

    def _pair(self) -> Pair | None:
        """The one to ask about. There is none at the end."""
        interview = self.interview
        if self._ask == END and interview.is_connected:
            return None
        if wanted := self.address.pair(self._ask):
            return interview.as_asked(*wanted)
        return interview.next_pair

    def after(self, choice: str) -> str:
        """The address that follows an answer. One about something that has been deleted is dropped."""
        interview = self.interview
        if pair := self.address.pair(self._ask):
            interview = interview.with_answer(pair, read_choice(choice, *pair))
        return self.address.of(interview)

    @property
    def is_finished(self) -> bool:
        return self.pair is None and self.interview.is_connected

    @property
    def fields(self) -> dict[str, str]:
        """Those that the question's form sends with its answer."""
        return self.address.fields(self.interview, self.address.pair_text(self.pair) if self.pair else "")

    @property
    def chosen(self) -> str:
        return choice_of(self.interview.answers.get(self.pair), self.pair[0]) if self.pair else ""

    @property
    def number(self) -> int:
        """Of the question, from 1. The end, and a pair that is no question yet, follow the answers."""
        questions = self.interview.questions
        return questions.index(self.pair) + 1 if self.pair in questions else len(self.interview.answers) + 1

    @property
    def total(self) -> int:
        return max(len(self.interview.questions), self.number if self.pair else 0)

    @property
    def back(self) -> str:
        earlier = self.interview.questions[: self.number - 1]
        return self.address.asking(self.interview, earlier[-1]) if earlier else ""

    @property
    def onward(self) -> str:
        """From a question that has its answer."""
        later = self.interview.questions[self.number :]
        return self.address.asking(self.interview, later[0]) if later else self.resume

    @property
    def resume(self) -> str:
        return self.address.of(self.interview)

    @property
    def finish(self) -> str:
        return self.address.of(self.interview, END)

    @property
    def method(self) -> str:
        return METHODS[self.interview.method]

    @property
    def methods(self) -> list[Link]:
        others = [replace(self.interview, method=method) for method in get_args(Method)]
        return [
            Link(METHODS[each.method], self.address.of(each, self._ask), each == self.interview)
            for each in others
        ]

    def _to_question(self, answer: Comparison) -> Link:
        pair = self.interview.as_asked(answer.more, answer.less)
        return Link(comparison_text(answer), self.address.asking(self.interview, pair), pair == self.pair)

    @property
    def answers(self) -> list[Link]:
        return list(map(self._to_question, self.interview.answers.values()))

    @property
    def consistency(self) -> str:
        return consistency_text(self.interview.weighing.consistency_ratio)

    @property
    def clashes(self) -> list[ShownClash]:
        def taking(answer: Comparison) -> Link:
            taken = self.interview.with_answer((answer.more, answer.less), answer)
            return Link(comparison_text(answer), self.address.of(taken, self._ask))

        found = self.interview.weighing.clashes
        return [ShownClash(self._to_question(each.given), taking(each.fitting)) for each in found]

    def rows(self, present: Mapping[str, Number], new: Mapping[str, Number]) -> list[Row]:
        shares, compared = self.interview.weighing.shares, self.interview.compared
        largest = max(shares.values())
        return [
            Row(name, present[name], new[name] if name in compared else None, f"{share / largest:.1%}")
            for name, share in shares.items()
        ]
