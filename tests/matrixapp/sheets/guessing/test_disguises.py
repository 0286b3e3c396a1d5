"""However a known study is written, it gives that study or a question, and never another study."""

import pytest

from tests.support.disguises import Disguise
from tests.support.spreadsheets import proposed

BATCH = 100


@pytest.mark.slow
@pytest.mark.parametrize("batch", range(4))
def test_the_same_study_or_a_question(batch):
    asked = 0
    for seed in range(batch * BATCH, (batch + 1) * BATCH):
        disguise = Disguise(seed)
        proposal = proposed(disguise.file())
        if proposal.findings.questions:
            asked += 1
        else:
            assert proposal.is_ready, (seed, proposal.findings.faults)
            assert disguise.reading(proposal.merged.study) == disguise.known.wanted, seed
    assert asked < BATCH / 10
