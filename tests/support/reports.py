"""Reports for tests, what their slides hold, and studies that are hard to put on a slide."""

import io
import json
import random
from datetime import date
from decimal import Decimal

from pptx import Presentation

from matrixapp.reports.asking import complete
from matrixapp.reports.content import Report
from matrixapp.reports.formats import write_report
from matrixapp.study.model.options import Options
from tests.support.questions import ask
from tests.support.studies import ROOT, solved, study_of

DAY = date(2027, 1, 5)
NAMES = {
    "short": lambda what, k: f"{what} {k}",
    "long": lambda what, k: f"{what} of Electrical Engineering, Computer Science and Applied Robotics {k}",
    "longest": lambda what, k: f"{what} {k} " + "of Wide-Ranging Matters " * 23,
    "unbroken": lambda what, k: f"{what}_{k}_" + "WAREHOUSE_AUTOMATION_" * 3,
    "japanese": lambda what, k: f"情報理工学研究科先端技術総合研究所{len(what)}の{k}",
    "hebrew": lambda what, k: f"הפקולטה להנדסת חשמל ומחשבים {len(what)}{k}",
}


def report_on(study, *, asking=True, result=None, **details):
    """Without `asking`, it is as if there had been no time for its questions."""
    report = Report(Options(study), result or solved(study), DAY, **details)
    if asking:
        complete(report, lambda questions: [ask(study, each) for each in questions])
    return report


def deck_of(report):
    return Presentation(io.BytesIO(write_report(report, "pptx")))


def texts_of(slide):
    cells = [cell.text for shape in slide.shapes if shape.has_table for cell in shape.table.iter_cells()]
    return [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame] + cells


def varied_study(seed, objects=None):
    """A matrix or a list, of any size and in any script, with anything from no limit to many."""
    draw = random.Random(seed)
    name = list(NAMES.values())[seed % len(NAMES)]
    unit = draw.choice([1, 10_000, 10_000, Decimal("0.001"), 10**13 + 1])
    is_rough, is_list = draw.random() < 0.3, draw.random() < 0.4

    def cost():
        likely = draw.randint(1, 40) * unit
        return [likely, likely, likely * 2] if is_rough else likely

    names = [name("Faculty", k) for k in range(objects or draw.choice([1, 2, 3, 7, 12, 25, 45, 90]))]
    data = {"format": 1, "name": name("Strategy", seed), "currency": draw.choice(["", "€", "PLN"])}
    if is_list:
        areas = [name("Fund", k) for k in range(draw.choice([1, 1, 3]))]
        data |= {"kind": "selection", "noun": {"one": "project", "many": "projects"}}
        data |= {"areas": [{"name": area} for area in areas], "objects": [{"name": n} for n in names]}
    else:
        areas = [name("Field", k) for k in range(3)]
        matrix = json.loads((ROOT / "fixtures" / "bcg.json").read_text(encoding="utf-8"))["matrix"]
        data["matrix"] = {"x": matrix["x"], "y": matrix["y"], "cells": [areas[1:], areas[:2]]}
        data["areas"] = [{"name": area, "value": 4 * k} for k, area in enumerate(areas)]
        data["objects"] = [{"name": n, "x": draw.randint(1, 3) / 2, "y": draw.randint(0, 20)} for n in names]
    today = Options(study_of(data)).today
    share = draw.choice([0, 0.4, 0.8, 0.8, 1, 1]) if objects is None else 0.8
    data["moves"] = [
        {"object": each, "to": area, "cost": cost()}
        | ({"value": draw.randint(1, 9) * unit} if is_list else {})
        for each in names
        for area in areas
        if draw.random() < share and area != today[each]
    ]
    if not is_list and draw.random() < 0.3:
        data["moves"].append({"object": names[0], "to": today[names[0]], "cost": unit})
    budget = {"name": "Budget", "measure": "cost", "max": draw.choice([5, 11, 22]) * len(names) * unit}
    others = [
        {"name": name("Limit", k), "measure": "cost", "max": 60 * unit, "objects": [draw.choice(names)]}
        for k in range(30)
    ]
    data["limits"] = [budget, *others][: draw.choice([0, 1, 1, 3, 31])]
    return study_of(data)
