"""PostgreSQL plans by what a table held when it last looked, which may be before a large import."""

import re

from django.db import connection
from django.test.utils import CaptureQueriesContext

from matrixapp.services.store.loading import load_rules
from matrixapp.services.store.names import Names
from matrixapp.services.studies import create_study
from matrixapp.study.schema import Condition, Rule
from tests.support.databases import postgres_only
from tests.support.studies import take_or_leave

OBJECTS = 1000


@postgres_only
def test_loading_rules_does_not_try_every_pair_of_objects(owner):
    study = take_or_leave([(f"Project {k}", 1, 1) for k in range(OBJECTS)], 10)
    study.rules = [Rule("Both", Condition("Project 998", ["In"]), Condition("Project 999", ["In"]))]
    scenario = create_study(owner=owner, content=study)
    with connection.cursor() as cursor:
        cursor.execute("UPDATE pg_class SET reltuples = 0, relpages = 1 WHERE relname = 'matrixapp_object'")
        with CaptureQueriesContext(connection) as queries:
            assert list(load_rules(scenario, Names(scenario.study)).values()) == study.rules
        for query in queries.captured_queries:
            cursor.execute(f"EXPLAIN ANALYZE {query['sql']}")
            tried = re.findall(r"Rows Removed by Join Filter: (\d+)", str(cursor.fetchall()))
            assert sum(map(int, tried)) < OBJECTS / 2
