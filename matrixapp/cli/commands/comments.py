"""`stratmatrix comments`."""

from argparse import Namespace
from contextvars import copy_context
from textwrap import indent
from typing import Any

from matrixapp.cli.manage import migrate, service, start_django
from matrixapp.cli.printing.output import print_json, printable
from matrixapp.cli.stored import scenario_named, user_named
from matrixapp.study.errors import StudyError, quoted


def run(arguments: Namespace) -> int:
    if arguments.add is None and (arguments.object or arguments.to is not None):
        raise StudyError("--object and --to say what a new comment is about, so they need --add.")
    start_django()
    migrate()
    return copy_context().run(_comments, arguments)  # the user acts for this command alone


def _comments(arguments: Namespace) -> int:
    user, writing = user_named(arguments.user), service("comments.writing")
    service("history.journal").acting.set(lambda: user)
    scenario = _scenario(scenario_named(user, arguments.study), arguments.scenario)
    if arguments.add is not None:
        subject = writing.subject_in(scenario, arguments.object, arguments.to)
        writing.add_comment(scenario=scenario, author=user, subject=subject, text=arguments.add)
    for number, settled in ((arguments.settle, True), (arguments.reopen, False)):
        if number is not None:
            comment = _comment(scenario.study, number)
            writing.settle_comment(comment=comment, user=user, role="owner", settled=settled)
    listed = service("comments.listing").list_comments(scenario)
    if arguments.json:
        print_json({"comments": listed})
    else:
        print("\n".join(map(_text, listed)) or "Nobody has commented.")
    return 0


def _scenario(first: Any, name: str | None) -> Any:
    scenarios = {each.name: each for each in first.study.scenarios.all()}
    if name is not None and name not in scenarios:
        raise StudyError(f"There is no scenario {quoted(name)}, only {', '.join(map(quoted, scenarios))}.")
    return scenarios.get(name, first)


def _comment(study: Any, number: int) -> Any:
    if (comment := study.comments.filter(pk=number).first()) is None:
        raise StudyError(
            f"{quoted(study.name)} has no comment {number}. Without options, this command lists them."
        )
    return comment


def _text(comment: Any) -> str:
    head = f"{comment.id}  {comment.created:%Y-%m-%d %H:%M} UTC  {comment.author or '-'}  {comment.title}"
    body = "\n".join(map(printable, comment.text.splitlines()))
    return f"{printable(head)}{' (settled)' if comment.settled else ''}\n{indent(body, '    ')}"
