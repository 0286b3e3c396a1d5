"""The repairs that the Plan page offers where there is no plan, each with the plan that would result."""

from dataclasses import dataclass

from matrixapp.models import Run
from matrixapp.questions.loosening import Repairs
from matrixapp.questions.must_haves import waived
from matrixapp.questions.repair_wording import Offer, repair_offers
from matrixapp.questions.timing import ways_there
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.study.model.options import Options
from matrixapp.study.plan.moves import differences
from matrixapp.views.explore.frame import ROWS


@dataclass(frozen=True)
class ListedRepair:
    offer: Offer
    outcome: str
    moves: list[tuple[str, str | None, str | None, str]]  # the first few: object, origin, end and actions
    more: int
    shared: str  # its shared actions


def _listed(options: Options, offer: Offer) -> ListedRepair:
    today = options.today
    plan = None if offer.partial else offer.plan
    played = None if plan is None else plan.played(waived(options, offer.must_haves))
    moved, by = differences(today, played.places if played else {}), ways_there(played)
    if played and options.study.periods:  # a step may only keep an object from drifting away
        moved |= {name: played.places[name] for name in by if name is not None}
    moves = [(name, today[name], area, by.get(name, "")) for name, area in list(moved.items())[:ROWS]]
    return ListedRepair(offer, offer.outcome(options.study), moves, len(moved) - len(moves), by.get(None, ""))


def listed_repairs(run: Run, found: Repairs | None) -> list[ListedRepair]:
    options = unpack_run(run).options
    return [_listed(options, offer) for offer in repair_offers(options.study, found)] if found else []
