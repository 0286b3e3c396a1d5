"""What a new study is called until its user names it."""

import re
from pathlib import PurePath

_COPY_MARK = re.compile(r" ?\(\d{1,2}\)$")  # which a browser adds to a second download
_JOINING_HYPHEN = re.compile(r"(?<=[^\W\d])-|-(?=[^\W\d])")  # not that of 2027-2030


def title_from(file_name: str) -> str:
    """Such as "Twelve faculties" from "twelve-faculties (1).xlsx". It will head the pages and the slides."""
    title = _COPY_MARK.sub("", PurePath(file_name).stem).replace("_", " ").strip()
    if " " not in title:
        title = _JOINING_HYPHEN.sub(" ", title)
    if not (words := title.split()):
        return "Imported study"
    first = words[0].capitalize() if words[0].islower() else words[0]
    return " ".join([first, *words[1:]])
