"""Bad input, described for the person who gave it."""

import difflib
from collections.abc import Iterable
from itertools import islice

SHOWN = 20  # faults that get a suggestion, which is slow to find
LISTED = 500


class StudyError(ValueError):
    """One or more faults, each a sentence that names its place and its cause."""

    def __init__(self, *faults: str) -> None:
        self.faults = list(faults[:LISTED])
        if len(faults) > LISTED:
            self.faults.append(f"And {len(faults) - LISTED:,} more.")
        super().__init__("\n".join(self.faults))


def quoted(text: object) -> str:
    text = str(text)
    return f"“{text if len(text) <= 80 else text[:77] + '…'}”"


def suggestion(word: str, known: Iterable[str]) -> str:
    """ " Did you mean …?" for a near miss or one word of a name, else nothing."""
    folded = {name.casefold(): name for name in islice(known, 500)}
    close = difflib.get_close_matches(word.casefold(), folded, n=1, cutoff=0.7)
    close = close or [name for name in folded if len(word) > 2 and word.casefold() in name.split()][:1]
    return f" Did you mean {quoted(folded[close[0]])}?" if close else ""
