"""An interview as the query of its page's address, so that Back and reloading lose nothing.

It holds primary keys, which outlive a renaming. In `answers=4-7-f3_7-9-s2.5_4-9-n`, number 4 matters 3 times
as much as 7, the second of 7 and 9 matters 2.5 times as much, and 4 against 9 has no judgement.
"""

import re
from collections.abc import Mapping
from decimal import Decimal

from django.http import QueryDict
from django.utils.http import urlencode

from matrixapp.study.numbers.exact import plain, tidy
from matrixapp.study.schema import Comparison, Method
from matrixapp.study.weighing.pairs import Pair
from matrixapp.views.weighing.interview import Interview

END = "end"  # in place of a pair to `ask`: the result, even if questions remain
_ANSWER = re.compile(r"(?P<pair>[0-9]+-[0-9]+)-(?:n|(?P<side>[fs])(?P<times>[1-9](?:\.[0-9]{1,2})?))")


class Address:
    def __init__(self, names: Mapping[int, str]) -> None:
        """`names` are by primary key, in their list's order."""
        self._names = {str(key): name for key, name in names.items()}
        self._keys = {name: key for key, name in self._names.items()}

    def pair(self, text: str) -> Pair | None:
        """None unless it gives two things that still exist."""
        first, _, second = text.partition("-")
        if first == second or not {first, second} <= self._names.keys():
            return None
        return self._names[first], self._names[second]

    def pair_text(self, pair: Pair) -> str:
        return "-".join(self._keys[name] for name in pair)

    def read(self, query: QueryDict) -> tuple[Interview, int]:
        """With the number of answers that had to be left out."""
        method: Method = "eigenvector" if query.get("method") == "eigenvector" else "geometric"
        interview, lost = Interview(list(self._keys), {}, method), 0
        for text in filter(None, query.get("answers", "").split("_")):
            if (found := _ANSWER.fullmatch(text)) and (pair := self.pair(found["pair"])):
                more, less = pair[::-1] if found["side"] == "s" else pair
                times = tidy(Decimal(found["times"])) if found["times"] else None
                interview = interview.with_answer(pair, Comparison(more, less, times))
            else:
                lost += 1
        return interview, lost

    def _answer_text(self, pair: Pair, answer: Comparison) -> str:
        side = "f" if answer.more == pair[0] else "s"
        return f"{self.pair_text(pair)}-{'n' if answer.times is None else side + plain(answer.times)}"

    def fields(self, interview: Interview, ask: str = "") -> dict[str, str]:
        fields = {
            "answers": "_".join(self._answer_text(*each) for each in interview.answers.items()),
            "method": "" if interview.method == "geometric" else interview.method,
            "ask": ask,
        }
        return {name: text for name, text in fields.items() if text}

    def of(self, interview: Interview, ask: str = "") -> str:
        return f"?{urlencode(self.fields(interview, ask))}"

    def asking(self, interview: Interview, pair: Pair) -> str:
        return self.of(interview, self.pair_text(pair))
