from matrixapp.jobs.queue import submit
from matrixapp.services.runs.lifecycle import accept_run, start_run


def solved_run(scenario):
    run = start_run(scenario=scenario, author=scenario.study.owner)
    submit(run)
    run.refresh_from_db()
    return run


def accepted_run(scenario):
    run = solved_run(scenario)
    accept_run(run=run, user=scenario.study.owner)
    run.refresh_from_db()
    return run
