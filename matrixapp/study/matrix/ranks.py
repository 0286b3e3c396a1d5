"""Areas' ranks from proportions."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from matrixapp.study.numbers.exact import Number, significant

USUAL_TOP = 10  # where no rank is above 0 yet
_LEAST = 1e-6  # of the top rank; a long chain of strong answers would give more decimals than a study holds


def top_rank(present: Iterable[Number]) -> Number:
    return max((rank for rank in present if rank > 0), default=USUAL_TOP)


def ranks_from(shares: Mapping[str, float], top: Number) -> dict[str, Number]:
    """The largest is about `top`. They have two digits, or three if two would make different ranks equal."""
    largest = max(shares.values())
    exact = {name: Decimal(max(share / largest, _LEAST)) * top for name, share in shares.items()}
    coarse, fine = ({name: significant(rank, digits) for name, rank in exact.items()} for digits in (2, 3))
    return coarse if len(set(coarse.values())) >= len(set(fine.values())) else fine
