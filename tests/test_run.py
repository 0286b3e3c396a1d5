from pathlib import Path

import pytest

import run


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """What run.py would have done in an empty checkout."""
    done, python = [], tmp_path / ".venv" / "python"
    (tmp_path / "pyproject.toml").write_text("one")

    def step(doing, command, advice):
        done.append(command[-1] if "pip" in command else "venv")
        python.parent.mkdir(exist_ok=True)
        python.touch()
        python.with_name("pip").touch()

    for name, value in {
        "ROOT": tmp_path,
        "PYTHON": python,
        "STAMP": python.with_name("stamp"),
        "step": step,
    }.items():
        monkeypatch.setattr(run, name, value)
    return done


def test_it_reinstalls_only_when_needed(steps, tmp_path):
    for extras in ([], [], ["test"], ["test"], []):
        run.install(extras)
    assert steps == ["venv", str(tmp_path), f"{tmp_path}[test]"]
    (tmp_path / "pyproject.toml").write_text("two")
    run.install([])
    assert steps[3:] == [str(tmp_path)]


@pytest.mark.parametrize(("failing", "code"), [("nothing", 0), ("mypy", 1), ("pytest", 1)])
def test_the_quick_loop_runs_every_check_and_names_the_one_that_fails(
    steps, tmp_path, monkeypatch, capsys, failing, code
):
    called = []

    def call(command, cwd):
        called.append([Path(word).name for word in command])
        return failing in called[-1]

    monkeypatch.setattr(run.subprocess, "call", call)
    assert run.main(["quick", "-x"]) == code
    assert steps[-1] == f"{tmp_path}[test,check]"
    assert [words[0] for words in called] == ["ruff", "ruff", "mypy", "lint-imports", "python"]
    assert called[-1][-1] == "-x"
    assert (failing in capsys.readouterr().err) == bool(code)
