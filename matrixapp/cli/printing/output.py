"""Results as a readable table or as JSON."""

import sys
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path

from matrixapp.cli.printing.roadmap import listings
from matrixapp.questions.base import Plan
from matrixapp.study.answer import Answer, LimitUse
from matrixapp.study.format.files import to_json
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.doubts import with_doubts
from matrixapp.study.plan.moves import PlannedMove
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Limit, Rule, Study
from matrixapp.study.wording.actions import deed_words, planned_bonus_words, repeated, shared_words
from matrixapp.study.wording.direction import isolated, without_isolates
from matrixapp.study.wording.limits import named_sentence
from matrixapp.study.wording.obstacles import no_plan_sentence
from matrixapp.study.wording.results import allowance, grounds, money, place, share, verdict
from matrixapp.study.wording.schedule import over_periods, spans_of_uses

ROWS = 50
_HARMLESS = "\u00a0\u200c\u200d\u2066\u2068\u2069"  # a fixed space, joiners, and what isolates a name


def print_json(value: object) -> None:
    """An iterator among a dictionary's values is printed as a list, one item at a time."""
    sys.stdout.flush()
    sys.stdout.buffer.writelines(_json_pieces(value))
    sys.stdout.buffer.write(b"\n")
    sys.stdout.buffer.flush()


def _json_pieces(value: object) -> Iterator[bytes]:
    if isinstance(value, Iterator):
        yield b"["
        for k, item in enumerate(value):
            if k:
                yield b","
            yield to_json(item)
        yield b"]"
    elif isinstance(value, dict) and any(isinstance(each, Iterator) for each in value.values()):
        for k, (key, each) in enumerate(value.items()):
            yield (b"," if k else b"{") + to_json(key) + b":"
            yield from _json_pieces(each)
        yield b"}"
    else:
        yield to_json(value)


def print_written(format: str, target: Path, *, as_json: bool, warnings: Iterable[str] = ()) -> None:
    if as_json:
        listed = list(warnings)
        print_json({"format": format, "output": str(target)} | ({"warnings": listed} if listed else {}))
    else:
        print(f"Wrote {target}")


def plan_fields(options: Options, plan: Plan) -> dict[str, object]:
    return {"value": plan.value, "cost": plan.cost, "proven": plan.proven, **plan.fields(options)}


def printable(text: str) -> str:
    """Names are users' text, and must not steer the terminal."""
    return "".join(c if c.isprintable() or c in _HARMLESS else " " for c in text)


def _width(text: str) -> int:
    return len(without_isolates(text))


def print_table(
    header: Sequence[str], rows: Sequence[Sequence[str]], right: Sequence[int] = (), count: int = 0
) -> None:
    """Columns whose numbers are in `right` are aligned right. `count` is for rows cut short already."""
    if not rows:
        return
    lines = [[isolated(printable(cell)) for cell in row] for row in [header, *rows[:ROWS]]]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    print()
    for line in lines:
        gaps = [" " * (width - _width(cell)) for width, cell in zip(widths, line, strict=True)]
        cells = (gaps[k] + cell if k in right else cell + gaps[k] for k, cell in enumerate(line))
        print("  ".join(cells).rstrip())
    if (more := (count or len(rows)) - ROWS) > 0:
        print(f"and {more:,} more; --json lists them all")


def print_lines(*lines: str) -> None:
    for line in lines:
        print(printable(line))


def print_grounds(words: str) -> None:
    if words:
        print(f"{words}.")


def print_remarks(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


def print_doubts(texts: Iterable[str]) -> None:
    print_remarks(f"Check: {text}" for text in texts)


def print_answer(options: Options, answer: Answer, *, as_json: bool, told: Collection[str] = ()) -> int:
    """Print the answer, and return its exit code. `told` are the doubts that were printed before."""
    answer = with_doubts(options, answer)
    print_doubts(text for text in answer.doubts or () if text not in told)
    if as_json:
        print_json(answer)
    else:
        _print_readable(options, answer)
    return int(answer.plan is None)


def _print_scores(answer: Answer) -> None:
    ideal = answer.ideal_value
    for label, value in (("Today", answer.current_value), ("Plan ", answer.value)):
        if value is not None:
            percent = share(value, ideal)
            print(f"{label}  {shown(value)} of {shown(ideal)}" + (f" ({percent})" if percent else ""))


def _print_sum_over_periods(study: Study, answer: Answer) -> None:
    if answer.value is not None:
        print(f"Plan   {shown(answer.value)} {over_periods(study, answer)}")


def _print_readable(options: Options, answer: Answer) -> None:
    study = options.study
    print(f"{printable(study.name)}: {verdict(answer)} ({answer.method}, {answer.seconds:.2f} s)")
    print_grounds(grounds(answer))
    if study.periods:
        _print_sum_over_periods(study, answer)
    else:
        _print_scores(answer)
    if answer.conflict is not None:
        _print_conflict(study, answer)
    if answer.plan is None or answer.cost is None:
        return
    if answer.bound is not None and answer.bound != answer.value:
        print(f"Bound  {shown(answer.bound)}")
    if isinstance(answer.rounds, int):
        print(f"Rounds {answer.rounds}")
    span = ""
    if answer.cost_range:
        low, _, high = answer.cost_range
        span = f" (from {shown(low)} to {shown(high)})"
    print(f"Cost   {printable(money(answer.cost, study.currency))}{span}")
    played = PlayedPlan(options, answer.plan, answer.steps or None)
    if played.roadmap:
        for listing in listings(played, played.roadmap, ROWS):
            print_table(*listing)
    else:
        _print_moves(study, played.moves)
        _print_actions(played)
        _print_bonuses(played)
    _print_limits(study, answer.limits)


def _print_conflict(study: Study, answer: Answer) -> None:
    print(printable(no_plan_sentence(study, answer)))
    named = set(answer.conflict or ())
    entries: list[Limit | Rule] = [*study.limits, *study.rules]
    for entry in [entry for entry in entries if entry.enabled and entry.name in named][:ROWS]:
        print(f"  {printable(named_sentence(study, entry))}")
    print("`stratmatrix repairs` lists the least changes that would give a plan.")


def _print_moves(study: Study, moves: list[PlannedMove]) -> None:
    noun = study.noun.one.capitalize()
    rows = [
        (move.object, place(move.origin), place(move.to, study.kind), shown(move.gain), shown(move.cost))
        for move in moves[:ROWS]
    ]
    if study.kind == "selection":
        chosen = [(name, pot, value, cost) for name, _, pot, value, cost in rows]
        print_table((noun, "Pot", "Value", "Cost"), chosen, right=(2, 3), count=len(moves))
    else:
        print_table((noun, "From", "To", "Gain", "Cost"), rows, right=(3, 4), count=len(moves))


def _print_actions(plan: PlayedPlan) -> None:
    study = plan.study
    rows = [
        ("Shared", f"{repeated(e.action.name, e.times)}: {shared_words(study, e)}", shown(e.cost))
        for e in plan.shared
    ]
    for move in plan.moves[:ROWS] if study.actions else ():
        rows += [
            (move.object, deed_words(deed), shown(deed.cost)) for deed in move.deeds if not deed.is_shared
        ]
    count = sum(bool(step.action) for step in plan.steps)
    print_table((study.noun.one.capitalize(), "What to do", "Cost"), rows, right=(2,), count=count)


def _print_bonuses(plan: PlayedPlan) -> None:
    rows = [
        (each.bonus.name, planned_bonus_words(plan.study, each), shown(each.gain), shown(each.cost))
        for each in plan.bonuses[:ROWS]
    ]
    print_table(("Bonus", "Because", "Gain", "Cost"), rows, right=(2, 3), count=len(plan.bonuses))


def _print_limits(study: Study, uses: list[LimitUse]) -> None:
    rows, first = [], uses[:ROWS]
    titles = (
        [span.title for span in spans_of_uses(study, first)] if study.periods else [u.name for u in first]
    )
    for use, title in zip(first, titles, strict=True):
        name = title if use.for_ is None else f"{title}: {use.for_}"
        rows.append((name, shown(use.used or 0), allowance(use)))
    print_table(("Limit", "Used", "Allowed"), rows, right=(1,), count=len(uses))
