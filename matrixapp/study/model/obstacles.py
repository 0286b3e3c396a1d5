"""Finding out beforehand that a study is too large to solve. For most studies that takes no time."""

from matrixapp.study.format import sizes
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options

WORST_OPTION, WORST_TERM = 10, 11  # points: rough and long, and a term is in both of a limit's bounds
WORST_SUM = 250  # with the longest names


def is_likely_small(options: int, terms: int, sums: int) -> bool:
    """Whether a model with no more than these fits, unless its numbers or names are very long."""
    return sizes.OPTION * options + sizes.TERM * terms + sizes.ROUGH_SUM * sums <= sizes.MOST_POINTS_LISTED


def may_be_too_large(options: Options) -> bool:
    """Even with every limit switched on."""
    study = options.study
    in_rules = sum(len(rule.if_.areas) + len(rule.then.areas) for rule in study.rules)
    subjects = sum(len(study.objects) + len(study.areas) if limit.per else 1 for limit in study.limits)
    count = options.likely_count
    in_links = count * sum(action.shared for action in study.actions)
    if study.bonuses:
        conditions = sum(len(bonus.if_) for bonus in study.bonuses)
        in_links += 2 * conditions * (count // len(study.objects) + 2)
    terms = count * len(study.limits) + in_rules + in_links
    if periods := len(study.periods):
        terms = periods * (terms + count + 4 * in_rules * count // max(len(study.objects), 1))
        subjects *= 2 * periods
    return WORST_OPTION * count + WORST_TERM * terms + WORST_SUM * subjects > sizes.MOST_POINTS_LISTED


def check_solvable(options: Options) -> None:
    """Raise a TooLargeError unless a server can solve the study, and store and show the result."""
    if may_be_too_large(options):
        study = options.study
        allowed = sizes.allowed_points(len(study.moves), sizes.MOST_POINTS_LISTED)
        sizes.check_points([Compiled(study, options).listing], allowed, "to solve on a server")


def obstacle(options: Options) -> str:
    """Why a server cannot solve the study, if it cannot."""
    try:
        check_solvable(options)
    except TooLargeError as error:
        return str(error)
    return ""


def check_each_limit(options: Options) -> None:
    """For a question that needs the rows of every limit, even of those that a tighter one implies."""
    if may_be_too_large(options):
        try:
            Compiled(options.study, options).whole()
        except TooLargeError as error:
            raise TooLargeError(str(error).replace("to solve", "to examine limit by limit", 1)) from None
