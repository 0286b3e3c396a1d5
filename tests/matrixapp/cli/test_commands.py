import json
import subprocess
import sys

import pytest

from matrixapp.cli.main import main
from matrixapp.study.format.files import write_study
from tests.support.glpk import run_gmpl
from tests.support.studies import UNIVERSITY, finely_valued, university


def test_solve_prints_a_table(capsys):
    assert main(["solve", str(UNIVERSITY)]) == 0
    assert "Today  22 of 56 (39%)\nPlan   38 of 56 (68%)\nCost   45" in capsys.readouterr().out


def test_solve_prints_one_json_object_and_loads_no_django():
    script = "import sys, matrixapp.cli.main as cli; cli.main(); sys.exit('django' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, "solve", UNIVERSITY, "--json"], capture_output=True, check=True
    )
    assert json.loads(done.stdout)["limits"][0] == {
        "name": "Total budget",
        "for": None,
        "used": 45,
        "min": None,
        "max": 120,
    }


def test_no_plan_exits_1(tmp_path, capsys):
    (path := tmp_path / "s.json").write_bytes(
        write_study(university(limits=[{"name": "L", "measure": "count", "max": 6}]))
    )
    assert main(["solve", str(path), "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["status"] == "infeasible"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["solve", "absent.json"], "Cannot read absent.json"),
        (["solve", __file__], "not valid JSON"),
        (["sovle"], "Did you mean “solve”?"),
        (["export", str(UNIVERSITY), "--format", "lp", "-o", "absent/folder/m.lp"], "Cannot write"),
        (["verify", str(UNIVERSITY), __file__], "no model fingerprint"),
    ],
)
def test_bad_input_exits_2(words, cause, capsys):
    assert main(words) == 2
    out, err = capsys.readouterr()
    assert (out, cause in err) == ("", True)


@pytest.mark.parametrize(("study", "warned"), [(finely_valued(), True), (university(), False)])
def test_export_warns_of_a_model_that_cannot_be_exact(study, warned, tmp_path, capsys):
    (file := tmp_path / "study.json").write_bytes(write_study(study))
    assert main(["export", str(file), "--format", "lp", "-o", str(tmp_path / "out.lp"), "--json"]) == 0
    printed = capsys.readouterr()
    assert ("warnings" in json.loads(printed.out)) == ("Warning: Total values" in printed.err) == warned


def test_export_then_verify(tmp_path, capsys):
    model = tmp_path / "exported.mod"
    assert main(["export", str(UNIVERSITY), "--format", "gmpl", "-o", str(model)]) == 0
    run_gmpl(model.read_bytes(), tmp_path)
    assert main(["verify", str(UNIVERSITY), str(tmp_path / "model.out")]) == 0
    assert "Plan   38 of 56" in capsys.readouterr().out
