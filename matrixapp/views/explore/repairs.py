"""The repairs that the Plan page offers where there is no plan, each with the plan that would result."""

from dataclasses import dataclass

from matrixapp.models import Run
from matrixapp.questions.loosening import Repairs
from matrixapp.questions.repair_wording import Offer, repair_offers
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.study.model.options import Options
from matrixapp.study.plan.moves import differences
from matrixapp.views.explore.frame import ROWS


@dataclass(frozen=True)
class ListedRepair:
    offer: Offer
    outcome: str
    moves: list[tuple[str, str | None, str | None]]  # the first few of its plan: object, origin and end
    more: int


def _listed(options: Options, offer: Offer) -> ListedRepair:
    today = options.today
    moved = {} if offer.plan is None or offer.partial else differences(today, offer.plan.named(options))
    moves = [(name, today[name], area) for name, area in list(moved.items())[:ROWS]]
    return ListedRepair(offer, offer.outcome(options.study), moves, len(moved) - len(moves))


def listed_repairs(run: Run, found: Repairs | None) -> list[ListedRepair]:
    options = unpack_run(run).options
    return [_listed(options, offer) for offer in repair_offers(options.study, found)] if found else []
