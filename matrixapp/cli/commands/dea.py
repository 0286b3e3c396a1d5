"""`stratmatrix dea`."""

from argparse import Namespace

from matrixapp.cli.printing.dea_combinations import combine, score_text
from matrixapp.cli.printing.output import print_json, print_table
from matrixapp.cli.questions import run_question
from matrixapp.cli.tables import read_table_study
from matrixapp.questions.efficiency import NO_SUPER, Efficiency, HowEfficient, Target
from matrixapp.sheets.merging.kinds import EFFICIENCY
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import INPUT, OUTPUT
from matrixapp.study.efficiency import Units
from matrixapp.study.errors import StudyError
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Study
from matrixapp.study.wording.listing import with_commas


def _details(units: Units, target: Target | None) -> dict[str, dict[str, float]]:
    """A score without limit has no peers and no targets."""
    target = target or Target({}, [], [])
    slacks = dict(zip(units.columns, target.slacks, strict=False))
    targets = dict(zip(units.columns, target.targets, strict=False))
    return {"peers": target.peers, "slacks": slacks, "targets": targets}


def _title(arguments: Namespace) -> str:
    title: str = arguments.model.upper()
    if arguments.super:
        title += " super-efficiency"
    if arguments.orientation == "output":
        title += ", output-oriented"
    return title


def _scores(study: Study, units: Units, arguments: Namespace) -> int:
    def show(_: Options, found: Efficiency) -> int:
        if found.fault:
            raise StudyError(found.fault)
        scores = {name: each[arguments.model] for name, each in found.scores.items()}
        chosen = {name: each.super_score if arguments.super else each.score for name, each in scores.items()}
        notes = units.notes | {name: NO_SUPER for name, score in chosen.items() if score is None}
        notes |= {name: "Not scored: time ran out." for name in units.names if name not in scores}
        details = {
            name: _details(units, each.super_target if arguments.super else each.target)
            for name, each in scores.items()
        }
        if arguments.json:
            every = {item.name: chosen.get(item.name) for item in study.objects}
            model = {"model": arguments.model, "orientation": arguments.orientation}
            print_json(model | {"scores": every, "units": details, "notes": notes})
        else:
            rows = [
                (name, score_text(chosen[name]), each.verdict, with_commas(details[name]["peers"]))
                for name, each in scores.items()
            ]
            print_table(("Unit", _title(arguments), "Verdict", "Peers"), rows, right=(1,))
            print_table(("Unit", "Note"), list(notes.items()))
        return int(not found.exact)

    question = HowEfficient((arguments.model,), arguments.orientation)
    return run_question(arguments, question, Efficiency({}, 0), show, study)


def run(arguments: Namespace) -> int:
    columns = [(INPUT, arguments.inputs), (OUTPUT, arguments.outputs)]
    study, table = read_table_study(arguments, Settings(template=EFFICIENCY, guess=False, columns=columns))
    given = [column for _, text in columns for column in table.find_all(text)]
    if len(set(given)) < len(given):
        raise StudyError("A column is given twice. Each is either an input or an output.")
    units = Units(study, convex=arguments.model == "bcc", orientation=arguments.orientation)
    if (
        arguments.combination is None
        and arguments.budget_range is None
        and not (arguments.budget or arguments.least)
    ):
        return _scores(study, units, arguments)
    if arguments.model != "ccr":
        raise StudyError("A combination is scored by CCR alone.")
    return combine(study, units, arguments)
