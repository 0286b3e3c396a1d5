import json

from matrixapp.cli.main import main
from matrixapp.services.scenarios import copy_scenario


def test_comments_are_added_listed_and_settled(transactional_db, scenario, capsys):
    def comments(*words):
        code = main(["comments", scenario.study.name, "--user", "owner", *map(str, words)])
        printed = capsys.readouterr()
        return printed.err if code == 2 else printed.out

    copy_scenario(scenario=scenario, name="Lean")
    assert comments() == "Nobody has commented.\n"
    comments("--add", "Too lean", "--scenario", "Lean")
    said = comments("--add", "Why\nnow?", "--object", "W2", "--to", "Area 2")
    assert said.endswith("owner  Putting W2 in Area 2\n    Why\n    now?\n")
    [listed] = json.loads(comments("--json"))["comments"]
    assert (listed["about"], listed["object"], listed["to"]) == ("step", "W2", "Area 2")
    assert "(settled)" in comments("--settle", listed["id"])
    assert "(settled)" not in comments("--reopen", listed["id"])
    assert "Too lean" in comments("--scenario", "Lean")
    assert "has no comment" in comments("--settle", 10**30)
    assert "no scenario “Rich”" in comments("--scenario", "Rich")
    assert "need --add" in comments("--object", "W2")
