"""What `solve` prints for a study with periods."""

import pytest
from msgspec.structs import replace

from matrixapp.cli.main import main
from matrixapp.study.format.examples import example
from matrixapp.study.format.files import to_json
from matrixapp.study.schema import Step
from tests.support.timing import small_study


def printed(study, tmp_path, capsys):
    path = tmp_path / "study.json"
    path.write_bytes(to_json(study))
    code = main(["solve", str(path)])
    return code, [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]


def test_it_gives_the_years_the_steps_the_drift_and_the_limits(tmp_path, capsys):
    study = replace(example("appliances"), accepted=[Step("Stand mixers", "Cash cows", period="2028")])
    code, lines = printed(study, tmp_path, capsys)
    assert code == 0
    assert {
        "Plan 4,506 over 5 years, against 3,687 by doing nothing",
        "Year Budget Carried in Net cost Left Score Doing nothing",
        "2028 1,200,000 1,242,000 1,937,000 505,000 818 783",
        "2028 to 2029 Bean-to-cup espresso Question marks → Stars 5,100,000",
        "2031 Bean-to-cup espresso Stars → Cash cows",
        "Later Stand mixers (Move to Cash cows) in 2030 instead of in 2028",
        "Investment budget by the end of 2029 3,188,000 at most 3,600,000",
    } <= set(lines)
    assert not any(line.startswith("Today") for line in lines)


def test_a_conflict_names_the_year(tmp_path, capsys):
    study = example("appliances")
    short = replace(study.limits[0], max={"2029": -9_000_000}, carry_over=False)
    code, lines = printed(replace(study, limits=[short]), tmp_path, capsys)
    assert code == 1
    assert any(line.startswith("“Investment budget” in 2029 cannot hold") for line in lines)


@pytest.mark.parametrize("seed", range(10))
def test_any_plan_has_a_row_for_each_period(seed, tmp_path, capsys):
    study = small_study(seed)
    code, lines = printed(study, tmp_path, capsys)
    if code == 0:
        first = next(k for k, line in enumerate(lines) if line.endswith("Doing nothing")) + 1
        rows = lines[first : first + len(study.periods)]
        assert all(map(str.startswith, rows, study.period_names()))
