import json

from matrixapp.cli.main import main
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import update_study
from tests.support.studies import university


def test_a_change_is_listed_told_and_undone(transactional_db, scenario, capsys):
    def history(*words):
        return main(
            ["history", scenario.study.name, "--user", "owner", *map(str, words)]
        ), capsys.readouterr()

    update_study(study=scenario.study, fields={"currency": "CHF"})
    [change] = json.loads(history("--json")[1].out)["changes"]
    assert "Settings, currency: " in history("--show", change["id"])[1].out
    history("--undo", change["id"], "--dry-run")
    assert load_study(scenario).currency == "CHF"
    assert history("--go-back", change["id"])[0] == 0
    assert load_study(scenario) == university()
    assert "owner  History: Went back to before" in history()[1].out
    code, printed = history("--undo", 10**30)
    assert (code, "has no change" in printed.err) == (2, True)
