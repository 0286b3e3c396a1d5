"""Every command's options."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from matrixapp.cli.arguments import amount, exact, named_amount, port, solving_options, table_options, whole
from matrixapp.study.matrix.presets import PRESETS
from matrixapp.study.numbers.numerals import typed_share

EPILOG = "Django's own commands, such as createsuperuser, changepassword and migrate, work too."

Command = Callable[..., argparse.ArgumentParser]
"""`_command`, with the parser's commands filled in."""


def _command(
    commands: Any, name: str, summary: str, *, study: bool = True, seconds: int = 0
) -> argparse.ArgumentParser:
    sub: argparse.ArgumentParser = commands.add_parser(name, help=summary, description=summary)
    if study:
        sub.add_argument("file", type=Path, metavar="FILE", help="a study file or workbook")
        sub.add_argument("--json", action="store_true", help="print one JSON object")
    if seconds:
        words = f"seconds (default: {seconds})"
        sub.add_argument("--time-limit", type=amount, default=float(seconds), metavar="S", help=words)
    return sub


def _server_commands(command: Command) -> None:
    """Those that run or move an installation."""
    serve = command("serve", "Run the web application.", study=False)
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)")
    serve.add_argument("--port", type=port, help="default: 8000, or a free port if that is taken")
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")
    serve.add_argument("--no-worker", action="store_true", help="leave solving to `stratmatrix worker`")

    command("worker", "Solve the runs of a server started with --no-worker.", study=False)

    backup = command("backup", "Copy the SQLite database, even while a server is running.", study=False)
    backup.add_argument(
        "output", nargs="?", type=Path, metavar="OUT", help="default: a new file in the data folder"
    )
    restore = command("restore", "Put a backup in the database's place.", study=False)
    restore.add_argument("backup", type=Path, metavar="BACKUP")
    transfer = command("transfer", "Copy the whole installation to PostgreSQL or to SQLite.", study=False)
    transfer.add_argument("target", metavar="TARGET", help="a postgresql:// URL, or a new data folder")


def _study_commands(command: Command) -> None:
    """Those that read a study file."""
    solve = command("solve", "Find the cheapest of the best plans.", seconds=10)
    solving_options(solve)

    frontier = command("frontier", "List each least amount of a limit that buys a higher score.", seconds=60)
    frontier.add_argument("--limit", required=True, metavar="NAME", help="a limit that has a max")
    frontier.add_argument("--period", metavar="NAME", help="vary this period's max alone (default: all)")
    frontier.add_argument(
        "--points", type=int, metavar="N", help="sample if there are more steps (default: 500)"
    )

    alternatives = command("alternatives", "List the best distinct plans.", seconds=60)
    alternatives.add_argument("--top", type=int, default=5, metavar="K", help="how many (default: 5)")
    alternatives.add_argument(
        "--differ", type=int, default=1, metavar="N", help="in at least N objects from each earlier plan"
    )

    command("repairs", "Say why there is no plan, and list the least changes that give one.", seconds=60)

    lift = command(
        "lift", "Say what would take one object to each better area, and at what loss.", seconds=60
    )
    lift.add_argument("--object", required=True, metavar="NAME", help="the object to ask about")
    report = command(
        "report", "Solve, and write the report as a page, slides, a sheet or a picture.", seconds=60
    )
    report.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help="the file to write")
    report.add_argument(
        "--format", choices=["html", "pptx", "xlsx", "png", "svg"], help="default: OUT's ending"
    )
    report.add_argument(
        "--chart",
        default="summary",
        choices=["summary", "matrix", "frontier"],
        help="for png and svg (default: summary)",
    )
    report.add_argument(
        "--limit", metavar="NAME", help="the limit whose frontier is shown (default: the budget)"
    )
    report.add_argument(
        "--template", type=Path, metavar="FILE", help="for pptx: a .potx or .pptx file to follow"
    )

    export = command("export", "Write the model for GUSEK or another solver, or the study.")
    export.add_argument("--format", required=True, choices=["gmpl", "lp", "mps", "xlsx", "json"])
    export.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help="the file to write")

    verify = command("verify", "Check a plan from GUSEK or glpsol.")
    verify.add_argument("solution", type=Path, metavar="SOLUTION", help="the -o report or the screen output")

    review = command("review", "Compare a roadmap's first period with what happened, and start from there.")
    add = review.add_argument
    add("result", type=Path, metavar="RESULT", help="the accepted roadmap, as `solve --json` printed it")
    add("actuals", nargs="?", type=Path, metavar="ACTUALS", help="a table or JSON (default: as planned)")
    add("--table", type=Path, metavar="XLSX", help="write the table to fill in")
    add("-o", "--output", type=Path, metavar="OUT", help="write the study of the remaining periods")
    add("--title", help="that study's name")


def _period_commands(command: Command) -> None:
    """Those that give a study file periods, or ask about them."""
    spread = command("spread", "Write the study spread over years, with a budget for each.")
    add = spread.add_argument
    add("--years", required=True, nargs="+", metavar="NAME", help="each period, or FIRST:LAST")
    add(
        "--budget",
        nargs="+",
        metavar="B",
        help="one for each, or one for all (default: the present one, split)",
    )
    add(
        "--discount",
        type=partial(exact, read=typed_share),
        default=0,
        metavar="R",
        help="such as 5%% or 0.05",
    )
    add("--carry-over", action="store_true", help="what a period leaves may be spent later")
    add("--once", action="store_true", help="a value counts once, and not in every period")
    add(
        "--in-order", action="store_true", help="in a list, what a project needs is finished before it starts"
    )
    add("-o", "--output", required=True, type=Path, metavar="OUT", help="a .json or .xlsx file to write")

    sooner = command("sooner", "Say what it would take to start one step of the plan sooner.", seconds=60)
    add = sooner.add_argument
    add("--object", metavar="NAME", help="whose step it is; leave it out for a shared action")
    add("--action", metavar="NAME", help="default: the object's move, or else its last action")
    add("--period", metavar="NAME", help="in which the plan takes it (default: the last such)")


def _table_commands(command: Command) -> None:
    """Those that read a table, and store nothing."""
    place = command("place", "Put each row of a table in its area of a matrix.", study=False)
    table_options(place, "name", "x", "y")
    place.add_argument(
        "--template", default="", type=str.lower, choices=[*PRESETS, "own"], help="default: guessed"
    )

    select = command("select", "Choose from a take-or-leave list within a budget.", study=False, seconds=10)
    table_options(select, "name", "cost", "value")
    solving_options(select)
    add = select.add_argument
    listed: dict[str, Any] = {"action": "append", "default": [], "type": named_amount}
    add("--budget", metavar="[POT=]B", help="needed for a plan; repeat it for several pots", **listed)
    add("--resource", metavar="C=AMOUNT", help="limit the sum of another column", **listed)
    add("--prices", action="store_true", help="TABLE holds dates by shares")
    add("--objective", choices=["rates", "money"], help="for --prices (default: rates)")
    add("--lot", type=exact, metavar="N", help="for --prices: shares bought together (default: 1)")
    add("--months", action="store_true", help="for --prices: list each share's monthly means instead")

    dea = command("dea", "Score efficiency, or find the most efficient combination.", study=False, seconds=60)
    table_options(dea, "name")
    add = dea.add_argument
    add("--inputs", required=True, metavar="A,B", help="the columns of which less is better")
    add("--outputs", required=True, metavar="C,D", help="the columns of which more is better")
    returns = "returns to scale: constant (the default), variable, only increasing or only decreasing"
    add("--model", default="ccr", type=str.lower, choices=["ccr", "bcc", "irs", "drs"], help=returns)
    side = "cut the inputs (the default), or raise the outputs"
    add("--orientation", default="input", type=str.lower, choices=["input", "output"], help=side)
    add("--super", action="store_true", help="score each unit against the others alone")
    add("--combination", metavar="U1,U2", help="score these units together")
    add("--budget", metavar="[INPUT=]B", help="find the best combination within it", **listed)
    add("--budget-range", metavar="[INPUT=]FROM:TO[:STEP]", help="find it at each of these budgets")
    add("--least", metavar="[OUTPUT=]TOTAL", help="the least total of an output", **listed)
    add("--method", default="auto", choices=["auto", "search"], help="auto proves it where it can")
    add("--seed", type=whole, default=0, help="for the local search (default: 0)")


def _judgement_commands(command: Command) -> None:
    """Those that turn people's judgements into weights and ratings."""
    methods = ["geometric", "eigenvector"]
    weights = command("weights", "Work out weights from tables that compare pairs.", study=False)
    add = weights.add_argument
    add("tables", nargs="+", type=Path, metavar="TABLE", help="one member's answers, or a sheet for each")
    add("--method", default="geometric", type=str.lower, choices=methods, help="default: geometric")
    add("--sheet", default="", help="read only the sheet of this name")
    add("--encoding", default="", help="such as windows-1250")
    add("--json", action="store_true", help="print one JSON object")

    panel = command("panel", "Give a panel's result, and say whether its disagreement matters.", seconds=60)
    add = panel.add_argument
    add("--method", type=str.lower, choices=methods, help="default: the panel's own")
    add("--apply", type=Path, metavar="OUT", help="write the study with the result, as .json or .xlsx")
    add("--thorough", action="store_true", help="go on until each dispute has its cause")


def _database_commands(command: Command) -> None:
    """Those that work on a user's stored studies."""
    load = command("import", "Load a table, a study file or a workbook into the database.", study=False)
    table_options(load, "name", "x", "y", metavar="FILE", summary="a table, a study file or a workbook")
    kinds = [*PRESETS, "own", "selection", "prices", "efficiency", "actions"]
    load.add_argument("--template", default="", type=str.lower, choices=kinds, help="default: guessed")
    load.add_argument("--user", required=True, help="the study's owner")
    load.add_argument("--into", metavar="STUDY", help="the name or number of a study to update")
    load.add_argument("--title", help="the new study's name")
    load.add_argument("--dry-run", action="store_true", help="show what would change, and store nothing")

    history = command("history", "List a stored study's changes, or take one back.", study=False)
    history.add_argument("study", metavar="STUDY", help="its name or number")
    history.add_argument("--user", required=True, help="the study's owner")
    history.add_argument("--json", action="store_true", help="print one JSON object")
    history.add_argument("--dry-run", action="store_true", help="show what would change, and store nothing")
    add = history.add_mutually_exclusive_group().add_argument
    add("--before", type=whole, metavar="N", help="list the 100 changes before this one")
    add("--show", type=whole, metavar="N", help="what this change did")
    add("--undo", type=whole, metavar="N", help="take back this change alone")
    add("--go-back", type=whole, metavar="N", help="take back this change and every later one")

    comments = command("comments", "List a stored study's comments, or add or settle one.", study=False)
    comments.add_argument("study", metavar="STUDY", help="its name or number")
    comments.add_argument("--user", required=True, help="the study's owner")
    comments.add_argument("--scenario", metavar="NAME", help="whose plan is meant (default: the first)")
    comments.add_argument("--object", default="", metavar="NAME", help="the new comment is about this")
    comments.add_argument("--to", metavar="AREA", help='or about its step to this area ("" for outside)')
    comments.add_argument("--json", action="store_true", help="print one JSON object")
    add = comments.add_mutually_exclusive_group().add_argument
    add("--add", metavar="TEXT", help="comment, by default on the plan")
    add("--settle", type=whole, metavar="N", help="mark this comment settled")
    add("--reopen", type=whole, metavar="N", help="mark it open again")


def build_parser() -> tuple[argparse.ArgumentParser, list[str]]:
    """The parser, and the names of its commands. Each is the `run` of the module of that name."""
    parser = argparse.ArgumentParser(
        prog="stratmatrix", description="From a strategy matrix to the best plan.", epilog=EPILOG
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    command = partial(_command, commands)
    _server_commands(command)
    _study_commands(command)
    _period_commands(command)
    _table_commands(command)
    _judgement_commands(command)
    _database_commands(command)
    return parser, list(commands.choices)
