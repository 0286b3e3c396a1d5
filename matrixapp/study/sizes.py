"""How large a study may be. docs/limits.md states these."""

from matrixapp.study.errors import StudyError

MOST_OBJECTS = 500_000
MOST_MOVES = 5_000_000
LONGEST_NAME = 600  # characters; PostgreSQL indexes up to 2,700 bytes


def check_counts(objects: int, moves: int = 0) -> None:
    for count, most, what in ((objects, MOST_OBJECTS, "objects"), (moves, MOST_MOVES, "moves")):
        if count > most:
            raise StudyError(f"That would be {count:,} {what}, and a study holds at most {most:,}.")
