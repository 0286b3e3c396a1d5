"""The states of a dynamic program: what some choices leave of each row, and what they gain."""

import numpy as np

from solver.arrays import Index, Ints, Mask

_ODD = np.int64(0x5851F42D4C957F2D)


def _begins(columns: Ints) -> Mask:
    """Which states differ from the one before."""
    begins = np.ones(len(columns), dtype=bool)
    begins[1:] = (columns[1:] != columns[:-1]).any(axis=1)
    return begins


def _fingerprints(columns: Ints) -> Index:
    """Equal states get equal numbers. Others rarely do, and that only keeps a state that could go."""
    return columns @ np.cumprod(np.full(columns.shape[1], _ODD))


def distinct(columns: Ints, gained: Ints, cost: Ints) -> Index:
    """Of each set of equal states, the one that gains most and then costs least. They must be int64."""
    order = np.lexsort((cost, -gained, _fingerprints(columns)))
    return order[_begins(columns[order])]


def undominated(left: Ints, gained: Ints, along: int) -> Index:
    """The states but those that another beats in gain and in the row `along`, and equals in the rest."""
    others = np.delete(left, along, axis=1)
    ranks = np.unique(gained, return_inverse=True)[1]
    order = np.lexsort((-ranks, -left[:, along], _fingerprints(others)))
    # Within a run of states that are equal in the rest, the room falls, so the gain must rise.
    merit = np.cumsum(_begins(others[order])) * len(order) + ranks[order]
    return order[np.append(True, merit[1:] > np.maximum.accumulate(merit)[:-1])]
