"""Whether a panel's disagreement changes the plan, in the words of its page."""

from collections.abc import Iterator

from matrixapp.cli.printing.output import ROWS, print_lines, print_table
from matrixapp.questions import disputes_wording as wording
from matrixapp.questions.disputes import Disputes
from matrixapp.study.panel.agenda import Item, Matter
from matrixapp.study.schema import Study
from matrixapp.study.wording.listing import names_of


def _step(study: Study, matter: Matter) -> str:
    if matter.course is None:
        return wording.name_of(matter)
    means = wording.means_words(study, matter.course)
    return f"{wording.name_of(matter)}: {wording.way_words(study, matter.course)}" + f" ({means})" * bool(
        means
    )


def _matter_lines(study: Study, found: Disputes, matter: Matter) -> Iterator[str]:
    yield f"  {_step(study, matter)}"
    for instead, members in wording.camps(study, matter).items():
        yield f"    {names_of(members, 'and')}: {instead}"
    for cause, members in matter.causes[:1]:
        yield f"    {wording.cause_words(study, cause)}. {wording.evidence_words(matter, cause, members)}"
    if matter.voices and not matter.causes:
        yield f"    {wording.untraced_words(found, matter)}"


def _item_lines(study: Study, number: int, item: Item) -> Iterator[str]:
    yield f"  {number}. {wording.judgement_words(study, item.judgement)}"
    yield f"     The panel: {wording.value_words(item.judgement, item.judgement.agreed)}"
    for value, members in wording.values_words(item).items():
        yield f"     {names_of(members, 'and')}: {value}"
    yield f"     Bears on: {wording.bearing_words(item)}"


def _print_steps(study: Study, found: Disputes) -> None:
    debate = found.debate
    groups = {"Steps that hold": debate.shared, "Disputed": debate.disputed, "Some would add": debate.added}
    for title, matters in groups.items():
        if matters:
            print_lines(
                "", title, *(line for each in matters[:ROWS] for line in _matter_lines(study, found, each))
            )
        if len(matters) > ROWS:
            print_lines(f"and {len(matters) - ROWS:,} more; --json lists them all")
    if debate.agenda:
        lines = (line for k, item in enumerate(debate.agenda, 1) for line in _item_lines(study, k, item))
        print_lines("", "Worth the meeting’s time", *lines)


def print_disputes(study: Study, found: Disputes | None) -> None:
    print_lines("", "Does it matter?")
    if found is None:
        print_lines("The search ended before the panel’s own plan was found. Give it a longer --time-limit.")
        return
    print_lines(f"{wording.headline(study, found)}.", *wording.caveats(found))
    _print_steps(study, found)
    rows = [
        [each.member, wording.loss_words(each), wording.trial_words(study, each)] for each in found.verdicts
    ]
    print_table(["Member", "The panel’s plan loses", ""], rows)
    print_lines("", wording.basis(found))
