"""Random edits of a stored study, of every kind that the pages, an import, the API and the admin make."""

from msgspec.structs import replace

from matrixapp import admin, models
from matrixapp.services import bonuses, limits, scenarios, studies
from matrixapp.services.grids import criteria, figures, saving
from matrixapp.services.grids.cells import Edit
from matrixapp.services.grids.moves import column_of
from matrixapp.services.importing import import_into
from matrixapp.services.matrix import drafts
from matrixapp.services.runs import own_plans
from matrixapp.services.store.loading import load_study
from matrixapp.sheets.merging.merged import Merged
from matrixapp.study import schema
from matrixapp.study.errors import StudyError
from tests.support.studies import random_study


class Editor:
    def __init__(self, study, draw):
        self.key, self.draw = study.pk, draw

    def edit(self, prefix="do_"):
        """Returns the edit's name. One that the product refuses changes nothing."""
        self.study = models.Study.objects.get(pk=self.key)
        self.scenario = self.any(self.study.scenarios)
        name = self.draw.choice([name for name in dir(self) if name.startswith(prefix)])
        try:
            getattr(self, name)()
        except (StudyError, Absent):
            return ""
        return name

    def any(self, rows):
        if not (listed := list(rows.all())):
            raise Absent
        return self.draw.choice(listed)

    def name(self):
        return self.draw.choice(["Law", "Arts", "Two\nlines", "Łódź"]) + str(self.draw.randint(0, 9))

    def number(self):
        return self.draw.choice(["", "0", "1", "2.5", "3", "1234567.891"])

    def area(self):
        return self.draw.choice([*self.study.areas.all(), None])

    def column(self):
        return column_of(getattr(self.area(), "pk", None))

    def type(self, grid, row, **cells):
        saving.save_grid(grid, [Edit(str(getattr(row, "pk", row)), *cell) for cell in cells.items()])

    def axis(self):
        return self.any(self.study.axes.filter(key="x"))

    def do_add_object(self):
        self.type(saving.objects(self.study), "new1", name=self.name(), size=self.number())

    def do_change_object(self):
        choices = [
            {"name": self.name()},
            {"x": self.number(), "y": "Old"},
            {"group": "Q"},
            {"required": "yes"},
        ]
        self.type(saving.objects(self.study), self.any(self.study.object_set), **self.draw.choice(choices))

    def do_delete_object(self):
        self.type(saving.objects(self.study), self.any(self.study.object_set), delete="")

    def do_price(self):
        sheet = self.draw.choice(["cost", "value", *self.study.resources.all()])
        text = self.draw.choice([self.number(), "x", "1/2/3", "some"])
        self.type(
            saving.moves(self.scenario, sheet), self.any(self.study.object_set), **{self.column(): text}
        )

    def do_default(self):
        grid = saving.defaults(self.study, self.draw.choice(["cost", "cost_per_size"]))
        self.type(grid, self.column(), **{self.column(): self.number()})

    def do_criterion(self):
        axis = self.axis()
        row = self.draw.choice(["new1", *axis.criteria.all()])
        cells = self.draw.choice([{"name": self.name(), "weight": "1/3"}, {"delete": ""}])
        self.type(saving.criteria(axis), row, **cells)

    def do_rescale(self):
        criteria.rescale_weights(axis=self.axis())

    def do_rate(self):
        axis = self.axis()
        cell = {str(self.any(axis.criteria).pk): self.number()}
        self.type(saving.ratings(axis), self.any(self.study.object_set), **cell)

    def do_word(self):
        cells = self.draw.choice(
            [{"name": self.draw.choice(["some", "much"]), "amount": "1/2/4"}, {"delete": ""}]
        )
        self.type(saving.words(self.study), self.draw.choice(["new1", *self.study.words.all()]), **cells)

    def do_figure(self):
        if self.draw.random() < 0.3:
            figures.delete_indicator(indicator=self.any(self.study.indicators))
        figures.save_indicator(study=self.study, indicator=None, name=self.name(), role="input")
        cell = {figures.figure_column(self.any(self.study.indicators).pk): "7"}
        self.type(saving.figures(self.study), self.any(self.study.object_set), **cell)

    def do_resource(self):
        if self.draw.random() < 0.5:
            studies.delete_resource(resource=self.any(self.study.resources))
        elif not self.study.resources.filter(name=(name := self.name())).exists():
            studies.save_resource(study=self.study, resource=None, name=name, unit="h")

    def do_matrix(self):
        draft = drafts.draft_of(self.scenario)
        first, last = draft.areas[0], draft.areas[-1]
        step = self.draw.randrange(6)
        if step == 0:
            first.name, last.name = last.name, first.name
        elif step == 1:
            first.rank = self.number()
        elif not draft.axes:
            draft.add_matrix()
        elif step == 2:
            draft.merge(self.draw.sample(sorted(draft.cells), 2))
        elif step == 3:
            draft.split(list(draft.cells))
        elif step == 4:
            draft.add_band(draft.axes[0])
            draft.axes[0].bands[-1].label = self.name() * bool(draft.axes[0].bands[0].label)
        else:
            draft.remove_area(last.key)
        if not draft.faults():
            drafts.save_matrix(scenario=self.scenario, draft=draft, confirmed=True)

    def do_limit(self):
        old = self.draw.choice([None, *self.scenario.limits.all()])
        name = old.name if old else f"Limit {self.draw.random()}"
        ticked = [self.any(self.study.object_set).name]
        limit = schema.Limit(name=name, measure="cost", max=self.draw.randint(1, 9), objects=ticked)
        limits.save_limit(scenario=self.scenario, key=old and old.pk, limit=limit)

    def do_rule(self):
        sides = (
            schema.Condition(self.any(self.study.object_set).name, [self.any(self.study.areas).name])
            for _ in "it"
        )
        limits.save_rule(
            scenario=self.scenario, key=None, rule=schema.Rule(f"Rule {self.draw.random()}", *sides)
        )

    def do_action(self):
        row = self.draw.choice(["new1", *self.study.actions.all()])
        new = {"name": self.name(), "adds": "x +1", "objects": self.draw.choice(["", self.name()])}
        cells = new if row == "new1" else self.draw.choice([{"cost": self.number()}, {"delete": ""}])
        self.type(saving.actions(self.study), row, **cells)

    def do_point_cost(self):
        self.type(saving.point_costs(self.study), self.any(self.axis().criteria), cost=self.number())

    def do_bonus(self):
        old = self.draw.choice([None, *self.study.bonuses.all()])
        condition = schema.Condition(self.any(self.study.object_set).name, [self.any(self.study.areas).name])
        bonus = schema.Bonus(f"Bonus {self.draw.random()}", [condition], self.draw.randint(1, 9))
        bonuses.save_bonus(study=self.study, key=old and old.pk, bonus=bonus, sentence="")

    def do_remove_entry(self):
        limits.remove(
            scenario=self.scenario,
            entry=self.any(self.draw.choice([self.scenario.limits, self.scenario.rules])),
        )

    def do_confidence(self):
        limits.set_confidence(scenario=self.scenario, confidence=self.draw.randint(0, 1))

    def do_scenario(self):
        service = self.draw.choice([scenarios.copy_scenario, scenarios.rename_scenario, None])
        service(scenario=self.scenario, name=self.name()) if service else scenarios.delete_scenario(
            scenario=self.scenario
        )

    def do_place(self):
        name, area = self.any(self.study.object_set).name, getattr(self.area(), "name", None)
        own_plans.place_object(scenario=self.scenario, name=name, area=area)

    def do_settings(self):
        studies.update_study(
            study=self.study, fields={"name": self.name(), "withdrawal": self.draw.random() < 0.5}
        )

    def do_put(self):
        content = load_study(self.scenario)
        for part in (content.objects, content.moves, content.areas, content.limits):
            self.draw.shuffle(part)
        other = random_study(self.draw.randrange(100), extras=True)
        studies.replace_study(scenario=self.scenario, content=self.draw.choice([content, other]))

    def do_import(self):
        content = load_study(self.scenario)
        given = [
            schema.Object(name := f"Imported {self.draw.random()}"),
            *(replace(o, size=9) for o in content.objects[:1]),
        ]
        moves = [schema.Move(name, content.areas[0].name, 5)]
        content = replace(
            content, objects=[*content.objects[1:], *given], account=[schema.Remark(self.name())]
        )
        import_into(
            study=self.study, merged=Merged(content, objects=given, moves=moves), revision=self.study.revision
        )

    def do_admin(self):
        item = self.any(self.study.object_set)
        item.size = self.draw.randint(1, 99)
        admin._save(item)


class Absent(Exception):
    """The study has nothing that the edit could be made to."""
