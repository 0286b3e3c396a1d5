"""Seeded small studies with periods, and their plans by enumeration. It shares no logic with the product."""

import itertools
import math
import random
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tests.support.acting import AREAS, Drawing
from tests.support.oracle import HALF
from tests.support.playing import EXTRA, Line, Playing
from tests.support.studies import study_of

STOCKS = ("count", "size")


class Journey(NamedTuple):
    steps: list
    years: list  # the lines of each period
    areas: list  # today's, and at the end of each period
    bound_for: list  # in each period, the goal of a move that is under way
    point: tuple | None


class Timing(Playing):
    """`sound` lists the plans, as for actions. Each has a `roadmap` too."""

    def __init__(self, study):
        super().__init__(study)
        self.periods = [each["name"] for each in self.data["periods"]]
        self.weights = [each.get("weight", 1) for each in self.data["periods"]]

    def is_due(self, entry, t):
        ends = (entry.get("earliest", self.periods[0]), entry.get("latest", self.periods[-1]))
        first, last = map(self.periods.index, ends)
        return first <= t <= last

    def schedules(self, actions):
        """Each is a list by period of (action, times)."""
        slots = [(t, each) for each in actions for t in range(len(self.periods)) if self.is_due(each, t)]
        found = [[]]
        for t, action in slots:
            found = [
                [*so_far, (t, action, times)] if times else so_far
                for so_far in found
                for times in range(action.get("times", 1) + 1 - sum(n for _, a, n in so_far if a is action))
            ]
        return [[[(a, n) for k, a, n in each if k == t] for t in range(len(self.periods))] for each in found]

    def terms(self, name, origin, to):
        """The phases of going there, or of staying; None if it may not."""
        pairs = {(each["from"], each["to"]): each for each in self.data.get("default_costs", [])}
        own, default = self.moves.get((name, to)), pairs.get((origin, to))
        is_home = origin == self.today(name)
        if own and not own.get("allowed", True) and (is_home or origin != to):
            return None
        if own and is_home:
            return [own if "cost" in own else (default or {}) | own, *own.get("later", [])]
        is_free = origin == to or (to is None and self.data.get("withdrawal"))
        return [default or {}] if default or is_free else None

    def cell(self, point):
        axes = (self.data["matrix"][key]["thresholds"] for key in "xy")
        return [sum(each <= at for each in axis) for axis, at in zip(axes, point, strict=True)]

    def after_move(self, goal, origin, point):
        """The area, once a move from the point `origin` has ended and the object has drifted to `point`."""
        rows = self.data["matrix"]["cells"][::-1]
        cells = [(x, y) for y in reversed(range(len(rows))) for x, area in enumerate(rows[y]) if area == goal]
        if point is None or not cells:
            return goal
        old = self.cell(origin)
        new = min(cells, key=lambda cell: abs(cell[0] - old[0]) + abs(cell[1] - old[1]))
        x, y = (now if a == b else a for a, b, now in zip(new, old, self.cell(point), strict=True))
        return rows[y][x]

    def journey(self, name, own, shared, start, goal):
        """None if it is not allowed. Without a move, `start` is after the last period."""
        item, count = self.items[name], len(self.periods)
        felt = [
            own[t] + [each for each in shared[t] if self.is_open(each[0], name)] if t < start else []
            for t in range(count)
        ]
        drift = {"adds": item.get("drift", {})}
        points = [self.point(name, [*itertools.chain(*felt[:t]), (drift, t)]) for t in range(count + 1)]
        areas = [self.area_at(each) if each else self.today(name) for each in points[: start + 1]]
        phases = self.terms(name, areas[-1], goal) if start < count else []
        if start < count:
            if not phases or goal == areas[-1] or not self.is_due(phases[0], start):
                return None
            if start + len(phases) > count or (goal is None and item.get("required")):
                return None
            areas += [areas[-1]] * (len(phases) - 1) + [goal]
            areas += [self.after_move(goal, points[start], each) for each in points[len(areas) :]]
        years, bound_for = [], []
        for t, (began, end) in enumerate(itertools.pairwise(areas)):
            is_moving, stay = start <= t < start + len(phases), self.terms(name, began, began)
            if stay is None and end == began and not is_moving:
                return None
            standing = self.standing(name, end, points[t + 1] if t < start else None)
            standing.terms[-1] = ("changes", 1, end != began and bool(is_moving or felt[t]))
            lines = [standing]
            lines += [
                Line(name, end, a["name"], [*self.price(a, item, n), ("times", n, 1)]) for a, n in own[t]
            ]
            if is_moving:
                lines.append(Line(name, goal, None, self.price(phases[t - start], item)))
            if stay and t != start:
                lines.append(Line(name, end, None, self.price(stay[0], item)))
            years.append(lines)
            bound_for.append([goal] * is_moving)
        if areas[-1] is None and item.get("required"):
            return None
        steps = self.steps(name, own)
        steps += [{"object": name, "to": goal, "period": each} for each in self.periods[start : start + 1]]
        return Journey(steps, years, areas, bound_for, points[-1] if start == count else None)

    def steps(self, name, schedule):
        return [
            {"object": name, "action": action["name"], "times": times, "period": period}
            for period, taken in zip(self.periods, schedule, strict=True)
            for action, times in taken
        ]

    def ways(self, name, shared):
        count = len(self.periods)
        moves = [(count, None), *itertools.product(range(count), [*self.ranks, None])]
        actions = [each for each in self.actions if not each.get("shared") and self.is_open(each, name)]
        for own, (start, goal) in itertools.product(self.schedules(actions), moves):
            if not any(own[start:]) and (journey := self.journey(name, own, shared, start, goal)):
                yield journey

    def choices(self):
        for shared in self.schedules([each for each in self.actions if each.get("shared")]):
            yield shared, [list(self.ways(name, shared)) for name in self.items]

    def accounts(self, shared, journeys):
        """The lines of each period."""
        years = []
        for t, taken in enumerate(shared):
            lines = [line for each in journeys.values() for line in each.years[t]]
            lines += [
                Line(None, EXTRA, a["name"], [*self.price(a, {}, n), ("times", n, 1)]) for a, n in taken
            ]
            for bonus in self.data.get("bonuses", []):
                *earlier, now = (
                    all(journeys[each["object"]].areas[k] in each["areas"] for each in bonus["if"])
                    for k in range(t + 2)
                )
                terms = [
                    ("value", 1, bonus.get("value", 0)),
                    ("cost", not any(earlier), bonus.get("cost", 0)),
                ]
                lines += [Line(None, EXTRA, None, terms)] * now
            years.append(lines)
        return years

    def weighted(self, years):
        return [
            line._replace(terms=[(m, f * (weight if m == "value" else 1), a) for m, f, a in line.terms])
            for weight, lines in zip(self.weights, years, strict=True)
            for line in lines
        ]

    def sums(self, limit, side, years):
        """Each bound of that side, with the lines that it counts."""
        bound = limit[side]
        if not isinstance(bound, dict):
            if limit["measure"] in STOCKS and "actions" not in limit:
                return [(bound, lines) for lines in (years if side == "max" else years[-1:])]
            return [(bound, self.weighted(years))]
        if limit.get("carry_over"):
            totals = itertools.accumulate(bound[name] for name in self.periods)
            return list(zip(totals, itertools.accumulate(years), strict=True))
        return [(amount, years[self.periods.index(name)]) for name, amount in bound.items()]

    def obeys(self, rule, journeys):
        given, needed = (journeys[rule[side]["object"]] for side in ("if", "then"))
        ifs, thens = rule["if"]["areas"], rule["then"]["areas"]
        for t, end in enumerate(given.areas[1:]):
            if end in ifs and needed.areas[t + 1] not in thens:
                return False
            is_heading = any(each in ifs for each in [end, *given.bound_for[t]])
            if rule.get("before") and is_heading and needed.areas[t] not in thens:
                return False
        return True

    def is_sound(self, journeys, years):
        limits, rules = (
            [e for e in self.data.get(k, []) if e.get("enabled", True)] for k in ("limits", "rules")
        )
        return all(self.obeys(rule, journeys) for rule in rules) and all(
            self.keeps({k: v for k, v in limit.items() if k not in ("min", "max")} | {side: bound}, lines)
            for limit in limits
            for side in ("max", "min")
            if side in limit
            for bound, lines in self.sums(limit, side, years)
        )

    def described(self, shared, journeys, years):
        roadmap = [
            {"period": period, "plan": {name: each.areas[t + 1] for name, each in journeys.items()}}
            | {measure: self.added(years[t], measure, HALF) for measure in ("value", "cost")}
            for t, period in enumerate(self.periods)
        ]
        return {
            "plan": roadmap[-1]["plan"],
            "steps": [step for each in journeys.values() for step in each.steps] + self.steps(None, shared),
            "positions": {n: dict(zip("xy", j.point, strict=True)) for n, j in journeys.items() if j.point},
            "roadmap": roadmap,
            "value": sum(weight * each["value"] for weight, each in zip(self.weights, roadmap, strict=True)),
            "cost": sum(each["cost"] for each in roadmap),
        }

    @cached_property
    def sound(self):
        found = []
        for shared, ways in self.choices():
            for chosen in itertools.product(*ways):
                journeys = dict(zip(self.items, chosen, strict=True))
                if self.is_sound(journeys, years := self.accounts(shared, journeys)):
                    found.append(self.described(shared, journeys, years))
        return sorted(found, key=lambda plan: (-plan["value"], plan["cost"]))

    @property
    def do_nothing_value(self):
        nothing = [[]] * len(self.periods)
        journeys = {name: self.journey(name, nothing, nothing, len(nothing), None) for name in self.items}
        if None in journeys.values():
            return None
        return self.described(nothing, journeys, self.accounts(nothing, journeys))["value"]

    def has(self, fields):
        alike = (each for each in self.sound if each["roadmap"] == fields["roadmap"])
        return super().has(fields) and any(each["value"] == fields["value"] for each in alike)


class _Spreading(Drawing):
    def window(self, names):
        first, last = sorted(self.draw.choices(names, k=2))
        return self.sometimes(0.25, {"earliest": first}) | self.sometimes(0.25, {"latest": last})

    def by_period(self, limit, names):
        carries_over = self.draw.random() < 0.4
        named = names if carries_over or limit["name"] == "Budget" else self.some(names)
        sides = [side for side in ("min", "max") if side in limit]
        for side in self.some(sides):
            limit[side] = {name: limit[side] * Decimal(self.draw.randint(1, 4)) / 4 for name in named}
        limit["carry_over"] = carries_over

    def study(self):
        draw, data = self.draw, super().study()
        names = ["2027", "2028", "2029"][: draw.choice([1, 2, 2, 3, 3])]
        data["periods"] = [{"name": each, "weight": draw.choice([1, 1, 0, Decimal("0.9")])} for each in names]
        data["actions"] = data["actions"][: draw.choice([0, 1, 2, 2, 3])]
        kept = [action["name"] for action in data["actions"]]
        for action in data["actions"]:
            action |= {"times": min(action["times"], 3)} | self.window(names)
        criteria = [each["name"] for key in "xy" for each in data["matrix"][key].get("criteria", [])]
        for item in data["objects"]:
            item |= self.sometimes(0.55, {"drift": self.action(0, criteria, ["G"])["adds"]})
        for move in data["moves"]:
            later = [
                {"cost": self.amount(-1, 6, self.unit), "uses": {"staff": self.amount(0, 2)}}
                for _ in range(draw.randrange(len(names)))
            ]
            move |= self.window(names) | ({"later": later} if later else {})
        pairs = draw.sample([(a, b) for a in [*AREAS, None] for b in [a, a, *AREAS, None]], 4)
        data["default_costs"] = [
            {"from": a, "to": b, draw.choice(["cost", "cost_per_size"]): self.amount(-3, 6, self.unit)}
            for a, b in dict.fromkeys(pairs)
        ]
        for limit in data["limits"]:
            if "actions" in limit:
                limit["actions"] = [name for name in limit["actions"] if name in kept]
            if draw.random() < 0.6:
                self.by_period(limit, names)
        for rule in data["rules"]:
            rule["before"] = draw.random() < 0.5
        return data


def small_study(seed):
    """Its first limit is called Budget. Its objects are P and perhaps Q and R."""
    draw = random.Random(seed)
    while True:
        study = study_of(_Spreading(draw).study())
        so_far = itertools.accumulate(math.prod(map(len, ways)) for _, ways in Timing(study).choices())
        if all(size <= 600 for size in so_far) and Timing(study).size >= 4:
            return study
