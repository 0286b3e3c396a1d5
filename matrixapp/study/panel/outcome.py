"""The result of the panel in a study file, for the command line and for Python."""

from msgspec.structs import replace

from matrixapp.study.errors import StudyError
from matrixapp.study.format.validate import validate
from matrixapp.study.panel.pooling import Pool, judged
from matrixapp.study.schema import Method, Study


def pool_of(study: Study, method: Method | None = None) -> Pool:
    """By the panel's own method, unless another is given. A panel that has judged nothing is refused."""
    if study.panel and method:
        study = replace(study, panel=replace(study.panel, method=method))
    if not (pool := Pool(study)).heard:
        nothing = "No member of the panel has given a rating, or comparisons that make weights."
        raise StudyError(nothing, *pool.unweighed.values())
    return pool


def with_result(pool: Pool) -> Study:
    """The study with the panel's weights and ratings. It keeps the answers."""
    validate(study := judged(pool.study, pool.agreed))
    return study
