"""The schedules of one object, against trying every timing of its actions."""

import itertools
import random

import numpy as np
import pytest

from benchmarks.years import faculty_years
from matrixapp.study.model.options import Options
from matrixapp.study.model.routes import scheduling
from tests.support.timing import Timing
from tests.test_benchmarks import read


def one_faculty(draw):
    data = faculty_years(1, 2, draw.randrange(1000))
    data["objects"][0] |= {"drift": {"x": draw.choice([-0.1, 0, 0.1])}}
    data["objects"][0]["ratings"] |= {"X0": 4.5}  # so that its scale cuts it
    for key in "xy":
        data["matrix"][key]["thresholds"] = [2.9, 3.3]
    own = [each for each in data["actions"] if not each.get("shared")]
    data["actions"] = [own[0], own[5], *draw.sample(own[-2:] + own[1:3], 2)]
    draw.choice(data["actions"])[draw.choice(["earliest", "latest"])] = draw.choice(["Year 1", "Year 2"])
    return read(data)


@pytest.mark.parametrize("seed", range(12))
def test_every_schedule_within_the_amounts_is_listed(seed, monkeypatch):
    monkeypatch.setattr(scheduling, "WORTH_PRUNING", 0)
    draw = random.Random(seed)
    study = one_faculty(draw)
    table, truth, name = Options(study).routes, Timing(study), study.objects[0].name
    prices = np.array([[draw.randint(0, 9), draw.randint(0, 2)] for _ in study.actions])
    most = np.array([[draw.randint(5, 20), 4], [draw.randint(20, 40), 7]])
    scheduler = scheduling.Scheduler(table.courses.reaches[0], table.zones, prices, np.zeros(4, dtype=bool))

    wanted = {}
    for schedule in truth.schedules(truth.actions):
        times = [[sum(n for a, n in taken if a is each) for each in truth.actions] for taken in schedule]
        if ((bundles := np.cumsum(times, axis=0)) @ prices <= most).all():
            areas = truth.journey(name, schedule, [[], []], 2, None).areas[1:]
            wanted.setdefault(tuple(areas), []).append(bundles.tolist())

    nothing, names = [[0] * 4] * 2, [area.name for area in study.areas]
    for areas in itertools.product(names, repeat=2):
        found = scheduler.schedules([names.index(each) for each in areas], np.array(nothing), most).tolist()
        every = sorted(wanted.get(areas, []))
        assert sorted(found) == ([nothing] if nothing in every else every)
