"""`stratmatrix repairs`."""

from argparse import Namespace

from matrixapp.cli.printing.output import print_grounds, print_json, printable
from matrixapp.cli.questions import run_question
from matrixapp.questions.loosening import HowToRepair, Repairs
from matrixapp.questions.repair_wording import repair_fields, repair_offers
from matrixapp.study.model.options import Options
from matrixapp.study.wording.results import with_aside


def _print_readable(options: Options, found: Repairs) -> None:
    study = options.study
    print(printable(f"{study.name}: {found.verdict}"))
    print_grounds(found.proof_words)
    for offer in repair_offers(study, found):
        print(f"\n{printable(with_aside(offer.name, offer.sentence))}")
        print(f"  {printable(offer.outcome(study))}")


def run(arguments: Namespace) -> int:
    def show(options: Options, found: Repairs) -> int:
        if arguments.json:
            print_json(repair_fields(options, found))
        else:
            _print_readable(options, found)
        return int(not (found.needless or found.helps))

    return run_question(arguments, HowToRepair(), Repairs.none(), show)
