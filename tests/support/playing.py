"""The meaning of actions and bonuses, by trying every bundle. It shares no logic with the product."""

import itertools
import math
from collections import Counter
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from tests.support.oracle import HALF, Oracle

EXTRA = "belongs to no area"


class Line(NamedTuple):
    """Of a plan's accounts. Each term is a measure, a factor and an amount."""

    owner: str | None
    area: str | None
    action: str | None
    terms: list


class Way(NamedTuple):
    end: str | None
    lines: list
    steps: list
    point: tuple | None


class Playing(Oracle):
    def __init__(self, study):
        super().__init__(study)
        self.actions = self.data.get("actions", [])
        self.level = self.data.get("confidence", HALF)

    def point(self, name, taken=()):
        item, found = self.items[name], []
        if any(isinstance(item.get(key, ""), str) for key in "xy"):
            return None
        for key in "xy":
            criteria, at = self.data["matrix"][key].get("criteria", []), item[key]
            weights = [Fraction(each["weight"]).limit_denominator(10**6) for each in criteria]
            is_rated = criteria and all(each["name"] in item.get("ratings", {}) for each in criteria)
            if is_rated:
                at = sum(
                    w * self.rating(item, each, taken) for w, each in zip(weights, criteria, strict=True)
                )
            at += sum(times * action["adds"].get(key, 0) for action, times in taken)
            has_thirds = is_rated and any(10**9 % weight.denominator for weight in weights)
            found.append(round(at, 9) if has_thirds else at)
        return tuple(found)

    def rating(self, item, criterion, taken):
        name = criterion["name"]
        raw = item["ratings"][name] + sum(
            n * each["adds"].get("ratings", {}).get(name, 0) for each, n in taken
        )
        return min(max(raw, criterion.get("min", -math.inf)), criterion.get("max", math.inf))

    def shares(self, key, at):
        axis = self.data["matrix"][key]
        for k, (threshold, margin) in enumerate(
            zip(axis["thresholds"], axis.get("margins", ()), strict=False)
        ):
            if abs(at - threshold) < margin:
                upper = Fraction(math.floor(50 * (Fraction(at - threshold) / margin + 1) + HALF), 100)
                return {k: 1 - upper, k + 1: upper}
        return {len([t for t in axis["thresholds"] if t <= at]): 1}

    def area_at(self, point):
        axes = (self.data["matrix"][key]["thresholds"] for key in "xy")
        x, y = (len([t for t in thresholds if t <= at]) for thresholds, at in zip(axes, point, strict=True))
        return self.data["matrix"]["cells"][::-1][y][x]

    def standing(self, name, end, point):
        size, rank = self.items[name].get("size", 1), self.ranks.get(end, 0)
        if point:
            rows, (across, up) = self.data["matrix"]["cells"][::-1], map(self.shares, "xy", point)
            rank = sum(a * b * self.ranks[rows[y][x]] for x, a in across.items() for y, b in up.items())
        ranked = rank * (size if self.data.get("weight_by_size") else 1)
        amounts = {"value": self.moves.get((name, end), {}).get("value", ranked)}
        amounts |= {
            "count": end is not None,
            "size": size * (end is not None),
            "changes": end != self.today(name),
        }
        return Line(name, end, None, [(measure, 1, amount) for measure, amount in amounts.items()])

    def price(self, entry, item, times=1):
        terms = [("cost", times, entry.get("cost", 0))]
        terms.append(("cost", times * item.get("size", 1), entry.get("cost_per_size", 0)))
        terms += [
            ("cost", times * item["figures"][k], rate) for k, rate in entry.get("cost_per_figure", {}).items()
        ]
        return terms + [(resource, times, amount) for resource, amount in entry.get("uses", {}).items()]

    def fare(self, name, to):
        move = self.moves.get((name, to), {})
        return self.price(move if "cost" in move else self.default(name, to) | move, self.items[name])

    def is_open(self, action, name):
        group = self.items[name].get("group")
        is_meant = name in action.get("objects", [name]) and group in action.get("groups", [group])
        return is_meant and self.point(name) is not None

    def bundles(self, actions):
        for counts in itertools.product(*(range(each.get("times", 1) + 1) for each in actions)):
            yield [(action, times) for action, times in zip(actions, counts, strict=True) if times]

    def ways(self, name, shared):
        here, item = self.today(name), self.items[name]
        for to in [*self.ranks, None]:
            if to != here and self.may(name, to):
                lines = [self.standing(name, to, None), Line(name, to, None, self.fare(name, to))]
                yield Way(to, lines, [{"object": name, "to": to}], None)
        felt = [(action, times) for action, times in shared if self.is_open(action, name)]
        for own in self.bundles([a for a in self.actions if not a.get("shared") and self.is_open(a, name)]):
            point = self.point(name, felt + own)
            end = self.area_at(point) if point else here
            lines = [self.standing(name, end, point)]
            lines += [Line(name, end, a["name"], [*self.price(a, item, n), ("times", n, 1)]) for a, n in own]
            if self.may(name, here):
                lines.append(Line(name, end, None, self.fare(name, here)))
            elif end == here:
                continue
            yield Way(end, lines, [{"object": name, "action": a["name"], "times": n} for a, n in own], point)

    def extras(self, shared, ends):
        lines = [Line(None, EXTRA, a["name"], [*self.price(a, {}, n), ("times", n, 1)]) for a, n in shared]
        for bonus in self.data.get("bonuses", []):
            if all(ends[each["object"]] in each["areas"] for each in bonus["if"]):
                is_new = not all(self.today(each["object"]) in each["areas"] for each in bonus["if"])
                terms = [("value", 1, bonus.get("value", 0)), ("cost", is_new, bonus.get("cost", 0))]
                lines.append(Line(None, EXTRA, None, terms))
        return lines

    def added(self, lines, measure, level=HALF):
        terms = (term for line in lines for term in line.terms)
        return sum(factor * self.counted(amount, level) for name, factor, amount in terms if name == measure)

    def counts(self, limit, line):
        if "actions" in limit and line.action not in limit["actions"]:
            return False
        if line.owner is None:
            return not limit.keys() & {"objects", "groups", "areas", "moves", "per"}
        return (
            self.admits(limit, line.owner)
            and line.area in limit.get("areas", [line.area])
            and [line.owner, line.area] in limit.get("moves", [[line.owner, line.area]])
        )

    def admits(self, limit, name):
        group = self.items[name].get("group")
        return name in limit.get("objects", [name]) and group in limit.get("groups", [group])

    def keeps(self, limit, lines):
        lines = [line for line in lines if self.counts(limit, line)]
        names = [name for name in self.items if self.admits(limit, name)]
        subjects, subject_of = {
            None: ([None], lambda line: None),
            "object": (names, lambda line: line.owner),
            "group": (
                {self.items[n].get("group") for n in names} - {None},
                lambda line: self.items[line.owner].get("group"),
            ),
            "area": (set(limit.get("areas", self.ranks)) - {None}, lambda line: line.area),
        }[limit.get("per")]
        measure = "times" if limit["measure"] == "count" and "actions" in limit else limit["measure"]
        return all(
            self.added(own, measure, self.level) <= limit.get("max", math.inf)
            and self.added(own, measure, 1 - self.level) >= limit.get("min", -math.inf)
            for own in ([line for line in lines if subject_of(line) == subject] for subject in subjects)
        )

    def is_sound(self, ends, lines):
        limits, rules = (
            [e for e in self.data.get(key, []) if e.get("enabled", True)] for key in ("limits", "rules")
        )
        met = (
            [ends[rule[side]["object"]] in rule[side]["areas"] for side in ("if", "then")] for rule in rules
        )
        return all(given <= needed for given, needed in met) and all(
            self.keeps(each, lines) for each in limits
        )

    def choices(self):
        for shared in self.bundles([each for each in self.actions if each.get("shared")]):
            yield shared, [list(self.ways(name, shared)) for name in self.items]

    @property
    def size(self):
        return sum(math.prod(map(len, ways)) for _, ways in self.choices())

    @cached_property
    def sound(self):
        """Every plan that keeps the limits and rules, best and then cheapest first, as in a result."""
        found = []
        for shared, ways in self.choices():
            for chosen in itertools.product(*ways):
                by_name = dict(zip(self.items, chosen, strict=True))
                ends = {name: way.end for name, way in by_name.items()}
                lines = [line for way in chosen for line in way.lines] + self.extras(shared, ends)
                if self.is_sound(ends, lines):
                    steps = [step for way in chosen for step in way.steps]
                    steps += [{"object": None, "action": a["name"], "times": n} for a, n in shared]
                    points = {n: dict(zip("xy", w.point, strict=True)) for n, w in by_name.items() if w.point}
                    totals = {measure: self.added(lines, measure) for measure in ("value", "cost")}
                    found.append({"plan": ends, "steps": steps, "positions": points, **totals})
        return sorted(found, key=lambda plan: (-plan["value"], plan["cost"]))

    def has(self, fields):
        """Whether these keys of a result are those of a sound plan."""

        def essence(plan):
            return Counter(frozenset(step.items()) for step in plan["steps"])

        keys = ("plan", "positions", "value", "cost")
        return any(
            all(each[k] == fields[k] for k in keys) and essence(each) == essence(fields)
            for each in self.sound
        )
