"""Whether a panel's disagreement changes the plan, in the words of its page."""

from collections.abc import Iterator

from matrixapp.cli.printing.output import ROWS, print_lines, print_table
from matrixapp.questions import disputes_causes as causes
from matrixapp.questions import disputes_losses as losses
from matrixapp.questions import disputes_steps as steps
from matrixapp.questions import disputes_wording as wording
from matrixapp.questions.disputes import Disputes
from matrixapp.questions.disputes_agenda import MARK, Point
from matrixapp.study.panel.agenda import Matter
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.schema import Study
from matrixapp.study.wording.listing import names_apart


def _step(study: Study, matter: Matter) -> str:
    course = matter.course or matter.rider
    way = f": {steps.way_words(study, course)}" if course else ""
    means = steps.means_words(study, course) if course else ""
    return steps.name_of(matter) + way + f" ({means})" * bool(means)


def _matter_lines(study: Study, found: Disputes, matter: Matter) -> Iterator[str]:
    yield f"  {_step(study, matter)}" + f", for {steps.cost_words(study, matter)}" * (not matter.rider)
    if matter.rider:
        yield f"    {steps.rider_words(study, found, matter)}. To add: {steps.cost_words(study, matter)}"
    if same_end := steps.same_end_words(study, matter):
        yield f"    {same_end}"
    for instead, members in steps.camps(study, matter).items():
        yield f"    {names_apart(members)}: {instead}"
    for cause, members in matter.causes[:1]:
        reason = causes.reason_words(study, found, matter, cause, members)
        yield f"    {causes.cause_words(study, cause)}. {reason}"
    if matter.voices and not matter.causes:
        yield f"    {causes.untraced_words(found, matter)}"


def _point_lines(number: int, point: Point) -> Iterator[str]:
    yield f"  {number}. {point.title}"
    if point.caption:
        yield f"     {point.caption}"
    yield f"     The panel: {point.agreed}"
    for value, turning, others in point.exact_groups:
        members = [*(each + MARK for each in turning), *others]
        yield f"     {names_apart(members, len(members))}: {value}"
    yield f"     At stake: {point.bearing()}"


def _print_steps(study: Study, found: Disputes) -> None:
    debate = found.debate
    held = "The plan’s steps" if found.is_alone else "Steps that hold"
    groups = {held: debate.shared, "Disputed": debate.disputed, "Some would add": debate.added}
    for title, matters in groups.items():
        if matters:
            print_lines(
                "", title, *(line for each in matters[:ROWS] for line in _matter_lines(study, found, each))
            )
        if len(matters) > ROWS:
            print_lines(f"and {len(matters) - ROWS:,} more; --json lists them all")
    if debate.agenda:
        pool = Pool(study)
        lines = (
            line for k, item in enumerate(debate.agenda, 1) for line in _point_lines(k, Point(pool, item))
        )
        print_lines("", f"Worth the meeting’s time ({MARK} their plan turns on it)", *lines)


def print_disputes(study: Study, found: Disputes | None) -> None:
    print_lines("", "Does it matter?")
    if found is None:
        print_lines("The search ended before the panel’s own plan was found. Give it a longer --time-limit.")
        return
    print_lines(f"{wording.headline(study, found)}.", *wording.summary(study, found), *wording.caveats(found))
    _print_steps(study, found)
    rows = [
        [each.member, losses.loss_words(each), losses.trial_words(study, each)] for each in found.verdicts
    ]
    if not found.is_alone:
        print_table(["Member", "The panel’s plan loses", ""], rows)
    print_lines("", wording.basis(found))
