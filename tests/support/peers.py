"""Opening an exported model in other solvers.

Each gives the value of the columns by their names, or None if it finds that there is no plan.
"""

import re
import subprocess
import warnings

import highspy
import pulp
import swiglpk as glpk

from tests.support.glpk import run_gmpl


def highs(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return dict(zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True))


def cbc(path):
    solution = path.with_name(f"{path.name}.sol")
    solution.unlink(missing_ok=True)
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        words = [pulp.PULP_CBC_CMD().path, path.name, "solve", "solution", solution.name]
    screen = subprocess.run(words, cwd=path.parent, capture_output=True, text=True, check=True).stdout
    assert not re.search(r"ERROR|###|Bad image|No match|[1-9]\d* errors", screen), screen
    status, *lines = solution.read_text().splitlines()
    if "infeasible" in status.casefold():
        return None
    assert status.startswith("Optimal"), status
    return {line.split()[-3]: float(line.split()[-2]) for line in lines}


def glpsol_report(path):
    """The `-o` report on a model in any of the three formats."""
    if path.suffix == ".mod":
        return run_gmpl(path.read_bytes(), path.parent)[1]
    problem, settings, report = glpk.glp_create_prob(), glpk.glp_iocp(), path.with_suffix(".out")
    if path.suffix == ".lp":
        assert glpk.glp_read_lp(problem, None, str(path)) == 0
    else:
        assert glpk.glp_read_mps(problem, glpk.GLP_MPS_FILE, None, str(path)) == 0
    glpk.glp_init_iocp(settings)
    settings.presolve = glpk.GLP_ON
    glpk.glp_intopt(problem, settings)
    glpk.glp_print_mip(problem, str(report))
    glpk.glp_delete_prob(problem)
    return report.read_bytes()
