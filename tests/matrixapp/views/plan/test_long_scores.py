import pytest

from matrixapp.services.studies import create_study
from matrixapp.study.schema import Area, Move, Object, Study
from tests.support.runs import solved_run


@pytest.mark.parametrize(
    ("planned", "shown"),
    [(1_687_800_000, 'title="1,687,800,000">1.688\xa0bn<'), (1_159_700_001, "<b data-value>1,159,700,001<")],
)
def test_a_long_score_is_shortened_unless_that_hides_the_gain(visitor, owner, planned, shown):
    areas = [Area("Dogs", 1_159_700_000), Area("Stars", planned)]
    study = Study(format=1, name="Range", areas=areas, objects=[Object("Kettle", area="Dogs")])
    study.moves = [Move("Kettle", "Stars", 5)]
    solved_run(scenario := create_study(owner=owner, content=study))
    assert shown in visitor.get(f"/scenarios/{scenario.pk}/").text
