"""A panel's result: its weights, each member's consistency, the widest spreads, and what it would change."""

from matrixapp.cli.printing.output import print_lines, print_table
from matrixapp.cli.printing.weights import print_consistency, print_weights
from matrixapp.study.numbers.exact import few_digits, shown
from matrixapp.study.panel.effects import effects_of
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.panel.spread import pair_spreads, rating_spreads
from matrixapp.study.wording.comparisons import METHODS, comparison_text
from matrixapp.study.wording.listing import names_of
from matrixapp.study.wording.results import counted, place

WIDEST = 5  # spreads of each kind


def _print_axes(pool: Pool) -> None:
    for key, axis in reversed(pool.study.axes().items()):
        name = axis.name or key
        if group := pool.weighings.get(key):
            print_lines("", f"Weights of {name}, by the {METHODS[pool.panel.method]} method")
            print_weights(group)
            if against := [each.name for each in axis.criteria if each.weight < 0]:
                print_lines(f"These go on counting against the axis: {names_of(against, 'and')}.")
            print_consistency(group)
        elif key in pool.unweighed:
            print_lines("", f"{name} keeps its weights. {pool.unweighed[key]}")


def _print_pair_spreads(pool: Pool) -> None:
    spreads = [each for each in pair_spreads(pool) if each.width][:WIDEST]
    if spreads:
        print_lines("", "Comparisons on which the members are furthest apart")
    for spread in spreads:
        in_order = sorted(spread.given.items(), key=lambda each: spread.log_of(each[1]))
        ends = (f"  {member}: {comparison_text(answer)}" for member, answer in (in_order[-1], in_order[0]))
        print_lines("", f"{spread.first} against {spread.second}", *ends)


def _print_rating_spreads(pool: Pool) -> None:
    rows = [
        [
            each.object,
            each.criterion,
            *(few_digits(n or 0, 3) for n in (each.mean, each.lowest, each.highest)),
        ]
        for each in rating_spreads(pool)[:WIDEST]
        if each.width
    ]
    if rows:
        print_lines("", "Ratings on which the members are furthest apart")
    print_table([pool.study.noun.one.capitalize(), "Criterion", "Mean", "Lowest", "Highest"], rows, (2, 3, 4))


def _print_effects(pool: Pool) -> None:
    effects, noun = effects_of(pool.study, pool.agreed), pool.study.noun
    if not effects.changes_anything:
        print_lines("", "The study has the panel’s weights and ratings already.")
        return
    moved = counted(len(effects.shifts), noun.one, noun.many) if effects.shifts else f"no {noun.one}"
    print_lines("", f"Applying the result changes {effects.summary}, and puts {moved} in another area.")
    rows = [[name, place(before), place(after)] for name, before, after in effects.shifts]
    print_table([noun.one.capitalize(), "Now", "By the panel"], rows)
    if effects.warning:
        print_lines(effects.warning)


def print_result(pool: Pool) -> None:
    members = counted(len(pool.panel.members), "member")
    print_lines(f"{pool.study.name}: the judgements of {shown(len(pool.heard))} of {members}")
    _print_axes(pool)
    _print_pair_spreads(pool)
    _print_rating_spreads(pool)
    if notes := [f"  {each.name}: {each.note}" for each in pool.panel.members if each.note]:
        print_lines("", "Notes", *notes)
    _print_effects(pool)
