"""Weights from comparisons, with each member's consistency and the answers that clash."""

from decimal import Decimal

from matrixapp.cli.printing.output import print_lines, print_table
from matrixapp.study.numbers.exact import places_of, shown
from matrixapp.study.weighing.weights import CONSISTENT, GroupWeighing, Weighing
from matrixapp.study.wording.comparisons import comparison_text, consistency_text


def print_weights(group: GroupWeighing) -> None:
    """The heaviest first. With several members, the least and the most that any of them gives."""
    weights = group.together.weights
    places = max(map(places_of, weights.values()))
    is_group = len(group.members) > 1
    rows = []
    for name in sorted(weights, key=lambda name: -weights[name]):
        own = [each.shares[name] for each in group.members.values()]
        ends = [f"{share:.{places}f}" for share in (min(own), max(own))] if is_group else []
        rows.append([name, f"{Decimal(weights[name]):.{places}f}", *ends])
    print_table(["Name", "Weight", *(["Lowest", "Highest"] if is_group else [])], rows, right=(1, 2, 3))


def _member_lines(name: str, own: Weighing) -> list[str]:
    lines = [f"{name}: {consistency_text(own.consistency_ratio)}."]
    for clash in [] if own.is_consistent else own.clashes:
        lines += [f"  Answered:  {comparison_text(clash.given)}"]
        lines += [f"  Would fit: {comparison_text(clash.fitting)}"]
    return lines


def print_consistency(group: GroupWeighing) -> None:
    lines = [line for name, own in group.members.items() for line in _member_lines(name, own)]
    if not group.together.is_consistent:
        bound = shown(Decimal(str(CONSISTENT)), cents=True)
        lines += [
            f"A ratio above {bound} is common. It is a reason to look again, and the weights still count."
        ]
    print_lines("", *lines)
