"""Running a GMPL model in GLPK's library, as glpsol does."""

import swiglpk as glpk


def run_gmpl(model, folder):
    """What the model prints, and the `-o` report."""
    source, screen, report = (folder / name for name in ("model.mod", "screen.txt", "model.out"))
    source.write_bytes(model)
    workspace, problem, settings = glpk.glp_mpl_alloc_wksp(), glpk.glp_create_prob(), glpk.glp_iocp()
    assert glpk.glp_mpl_read_model(workspace, str(source), 0) == 0
    assert glpk.glp_mpl_generate(workspace, str(screen)) == 0
    glpk.glp_mpl_build_prob(workspace, problem)
    glpk.glp_init_iocp(settings)
    settings.presolve = glpk.GLP_ON
    glpk.glp_intopt(problem, settings)
    assert glpk.glp_mpl_postsolve(workspace, problem, glpk.GLP_MIP) == 0
    glpk.glp_print_mip(problem, str(report))
    glpk.glp_mpl_free_wksp(workspace)
    glpk.glp_delete_prob(problem)
    return screen.read_bytes(), report.read_bytes()
