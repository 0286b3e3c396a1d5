import dataclasses
import re
from decimal import Decimal

import pytest

from matrixapp.study.errors import StudyError
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.exchange import check_output, export, labelled
from solver.exchange.flat import write_lp, write_mps
from solver.exchange.gmpl import write_gmpl
from tests.support.glpk import run_gmpl
from tests.support.oracle import Oracle
from tests.support.studies import (
    AWKWARD,
    random_study,
    rough_study,
    take_or_leave,
    university,
    university_data,
)


@pytest.fixture
def outputs(tmp_path):
    return run_gmpl(export(university(), "gmpl"), tmp_path)


@pytest.mark.parametrize("seed", range(40))
def test_gmpl_has_the_same_optimum(seed, tmp_path):
    study = (rough_study if seed % 2 else random_study)(seed)
    ranking = Oracle(study).ranking()
    for output in run_gmpl(export(study, "gmpl"), tmp_path):
        assert check_output(study, output).value == (ranking[0][0] if ranking else None)


def test_names_cannot_break_the_model(tmp_path):
    study = take_or_leave([(name, 2, k + 1) for k, name in enumerate(AWKWARD)], 4)
    model = export(study, "gmpl")
    assert model.isascii()
    for output in run_gmpl(model, tmp_path):
        assert {name for name, area in check_output(study, output).plan.items() if area} == set(AWKWARD[-2:])


def test_a_foreign_plan_is_not_called_optimal(outputs):
    result = check_output(university(), outputs[0])
    assert (result.status, result.value, result.cheapest) == ("feasible", 38, False)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-8-sig", "cp1250"])
def test_output_saved_on_windows(outputs, encoding):
    for output in outputs:
        text = ">glpsol -m C:\\Wydział\\plan.mod\n" + output.decode()
        assert check_output(university(), text.replace("\n", "\r\n").encode(encoding)).value == 38


def test_the_last_run_in_the_pane_counts(outputs, tmp_path):
    poorer = university(limits=[{"name": "Budget", "measure": "cost", "max": 10}])
    assert check_output(poorer, outputs[0] + run_gmpl(export(poorer, "gmpl"), tmp_path)[0]).value == 26


def test_output_for_a_model_from_the_first_release_is_still_recognised():
    study = take_or_leave([("A", Decimal("1234567.89"), Decimal("2.5")), ("B", 2_345_678, 3)], 3_000_000)
    screen = b"STRATMATRIX PLAN 5d06d3f1e794f84e\nPLACE o1 out 1\nPLACE o2 a1 1\nSTRATMATRIX END\n"
    assert check_output(study, screen).plan == {"A": None, "B": "In"}


def test_another_models_output_is_refused(outputs):
    for output in outputs:
        with pytest.raises(StudyError, match="another model"):
            check_output(university(limits=university_data()["limits"][:1]), output)


def test_a_plan_that_breaks_a_limit_is_refused(tmp_path):
    loosened = export(university(), "gmpl").replace(b" r5 2;", b" r5 7;")
    for output in run_gmpl(loosened, tmp_path):
        with pytest.raises(StudyError, match=r"“Room in area 4”: it comes to \d, and must be at most 2"):
            check_output(university(), output)


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda text: text[: text.index("PLACE o5")], "cut short"),
        (lambda text: re.sub(r"PLACE o5 .*\n", "", text), "does not place “W5”"),
        (lambda text: re.sub(r"(PLACE o5 \w+) 1", r"\1 0.5", text), "splits “W5”"),
        (lambda text: re.sub(r"PLACE o5 \w+", "PLACE o5 a1", text), "does not allow"),
        (lambda text: "Dear all", "no model fingerprint"),
        (lambda text: export(university(), "gmpl").decode(), "the model itself"),
    ],
)
def test_spoilt_output_is_refused(outputs, spoil, reason):
    with pytest.raises(StudyError, match=reason):
        check_output(university(), spoil(outputs[0].decode()).encode())


def test_a_program_can_write_a_model_with_captions_of_its_own():
    model = labelled(Compiled(university()))
    assert [write(model).encode() for write in (write_gmpl, write_lp, write_mps)] == [
        export(university(), format) for format in ("gmpl", "lp", "mps")
    ]
    own = dataclasses.replace(model, rows=["Łódź\n*/"] * len(model.minimum), commented=False)
    assert own.legend()[-1].endswith(" Lodz ?/")
    assert (own.option_ids[0], own.row(0)[1]) == (("o1", "a2"), 120)
