from matrixapp.jobs.queue import submit
from matrixapp.services.runs.lifecycle import start_run


def solved_run(scenario):
    run = start_run(scenario=scenario, author=scenario.study.owner)
    submit(run)
    run.refresh_from_db()
    return run
