"""Putting any question within a time limit, and storing questions and findings."""

import zlib
from collections.abc import Callable
from decimal import Decimal

import msgspec

from matrixapp.questions.alternatives import Alternatives, WhatElse
from matrixapp.questions.base import Finding, Question, Setting
from matrixapp.questions.bets import Bets, HowFarRanksHold, RankRanges, SafeBets
from matrixapp.questions.combination import BestCombination, Combination
from matrixapp.questions.disputes import Disputes, DoesItMatter
from matrixapp.questions.efficiency import Efficiency, HowEfficient
from matrixapp.questions.efficiency_range import BestAtEachBudget, BudgetRange
from matrixapp.questions.frontier import Frontier, WhatMoreBuys
from matrixapp.questions.lifting import Sacrifices, WhatWouldLift
from matrixapp.questions.loosening import Bottlenecks, HowToRepair, Repairs, WhatHoldsBack
from matrixapp.questions.methods import Comparison, WhichMethod
from matrixapp.questions.risk import Caution, Risk, WhatCautionCosts, WillItHold
from matrixapp.questions.sooner import Sooner, WhyNotSooner
from matrixapp.questions.why import KeepThese, Outcome, WhatIf
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import to_json
from solver.clock import Clock
from solver.watch import Background

_questions = msgspec.json.Decoder(
    WhatMoreBuys
    | WhatHoldsBack
    | WhatIf
    | HowToRepair
    | WhatElse
    | KeepThese
    | WhichMethod
    | HowEfficient
    | BestCombination
    | BestAtEachBudget
    | WillItHold
    | WhatCautionCosts
    | SafeBets
    | HowFarRanksHold
    | WhatWouldLift
    | WhyNotSooner
    | DoesItMatter
)
_findings = msgspec.json.Decoder(
    Frontier
    | Bottlenecks
    | Outcome
    | Repairs
    | Alternatives
    | Comparison
    | Efficiency
    | Combination
    | BudgetRange
    | Risk
    | Caution
    | Bets
    | RankRanges
    | Sacrifices
    | Sooner
    | Disputes,
    float_hook=Decimal,
)


def written(question: Question) -> str:
    """The same text for the same question."""
    return to_json(question).decode()


def read_question(text: str) -> Question:
    try:
        return _questions.decode(text)
    except msgspec.DecodeError as error:
        raise StudyError(f"That is not a question: {error}.") from None


def packed_finding(finding: Finding) -> bytes:
    return zlib.compress(to_json(finding), 1)


def unpacked_finding(data: bytes | memoryview) -> Finding:
    return _findings.decode(zlib.decompress(data))


def progress_of(finding: Finding | None) -> str:
    return (finding or Finding()).progress


def asked(
    question: Question, setting: Setting, time_limit: float, began: float | None = None
) -> Background[Finding | None]:
    """Start on a checked question. The state is None until something is found."""

    def work(clock: Clock, note: Callable[[Finding | None], None]) -> None:
        if setting.usual and setting.usual.proof:
            clock.rely_on(setting.usual.proof)
        for finding in question.ask(setting, clock):
            finding.basis = clock.proof
            note(finding)

    return Background(work, None, time_limit, began)
