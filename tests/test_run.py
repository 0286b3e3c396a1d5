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
    for for_tests in (False, False, True, True, False):
        run.install(for_tests=for_tests)
    assert steps == ["venv", str(tmp_path), f"{tmp_path}[test]"]
    (tmp_path / "pyproject.toml").write_text("two")
    run.install(for_tests=False)
    assert steps[3:] == [str(tmp_path)]
