"""Between a comparison and the buttons of templates/weighing/pair.html."""

from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Comparison
from matrixapp.study.wording.comparisons import DEGREES, nearest_degree


def read_choice(choice: str, first: str, second: str) -> Comparison:
    answers = {"equal": Comparison(first, second, 1), "cannot": Comparison(first, second, None)}
    answers |= {f"first:{times}": Comparison(first, second, times) for times in DEGREES}
    answers |= {f"second:{times}": Comparison(second, first, times) for times in DEGREES}
    if choice not in answers:
        raise StudyError("That is none of the answers on offer.")
    return answers[choice]


def choice_of(answer: Comparison | None, first: str) -> str:
    """The button that is nearest to the answer."""
    if answer is None:
        return ""
    if answer.times is None:
        return "cannot"
    times = nearest_degree(answer.times)
    return "equal" if times == 1 else f"{'first' if answer.more == first else 'second'}:{times}"
