"""Seeded matrices that are hard to label: long names, clusters, shared points, bubbles and many moves."""

import random

from matrixapp.study.matrix.placement import area_of
from matrixapp.study.schema import Area, Axis, Matrix, Object, Study

FIRST = ["Faculty of", "School of", "Institute for", "Wydział", "", ""]
WORDS = ["Law", "Music", "Medicine", "Electrical", "Engineering", "Computer", "Science", "Environmental"]
WORDS += ["Business", "Administration", "Humanities", "Geoinżynierii", "Informatyki", "WWW", "Щитовые"]
WORDS += ["経営学研究科", "הנדסה", "Cold_Storage_Extension_Phase"]
AREAS = ["Invest", "Be selective", "Harvest", "Protect the position and concentrate on what is strong"]


def long_name(rng, number, words):
    return " ".join([rng.choice(FIRST), *rng.sample(WORDS, rng.randint(1, words)), f"N{number}"]).strip()


def crowded_matrix(seed, count=None):
    """A study, and any plan for it."""
    rng = random.Random(seed)
    count = count or rng.choice([5, 12, 25, 40, 60])
    columns, rows = rng.choice([(2, 2), (3, 3), (3, 3), (4, 5)])

    def axis(name, bands):
        labels = rng.choice([None, [f"{rng.choice(WORDS[:9])} {k}" for k in range(bands)]])
        return Axis(name, thresholds=[120_000 * k // bands for k in range(1, bands)], labels=labels)

    cells = [[rng.choice(AREAS) for _ in range(columns)] for _ in range(rows)]
    x = axis("Competitive strength of the faculty against its regional peers, weighted", columns)
    y = axis("Attractiveness of the field to applicants over the next five years", rows)
    centres = [(rng.randrange(120_000), rng.randrange(120_000)) for _ in range(rng.choice([1, 3, 60]))]
    scatter, words, sized = rng.choice([0, 3000, 20_000]), rng.choice([1, 3, 6]), rng.random() < 0.3
    objects = []
    for number in range(count):
        across, up = (round(rng.gauss(middle, scatter)) for middle in rng.choice(centres))
        objects.append(
            Object(long_name(rng, number, words), across, up, size=rng.randint(1, 99) if sized else 1)
        )
    areas = [Area(name, value) for value, name in enumerate(reversed(AREAS))]
    study = Study(format=1, name=f"Crowd {seed}", matrix=Matrix(x, y, cells), areas=areas, objects=objects)
    moving, places = rng.choice([0, 0.2, 0.6]), [*sorted({area for row in cells for area in row}), None]
    plan = {
        item.name: rng.choice(places) if rng.random() < moving else area_of(study.matrix, item)
        for item in objects
    }
    return study, plan
