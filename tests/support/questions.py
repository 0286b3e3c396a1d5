from matrixapp.questions.base import Setting
from matrixapp.questions.catalogue import packed_finding, read_question, unpacked_finding, written
from matrixapp.study.model.compile import Compiled
from solver.clock import Clock
from solver.solve import solve


def states(study, question, *, solved=True, seconds=600):
    """Every finding on the way, each through the form in which it is stored."""
    compiled, question = Compiled(study), read_question(written(question))
    question.check(compiled.options)
    setting = Setting(compiled, solve(compiled.problem, thorough=True) if solved else None)
    return [unpacked_finding(packed_finding(each)) for each in question.ask(setting, Clock(seconds))]


def ask(study, question, **settings):
    return states(study, question, **settings)[-1]
