"""Random edits of a stored study's periods, among those of every other kind."""

from matrixapp import models
from matrixapp.services import limits, periods
from matrixapp.services.grids import over_time, saving
from matrixapp.services.grids.timing import priced_moves
from matrixapp.services.store.loading import load_study
from matrixapp.study import schema
from matrixapp.study.derived.spreading import spread
from matrixapp.study.periods.pins import Pin
from tests.support.edits import Editor


class PeriodEditor(Editor):
    def edit(self):
        """Every other one is about periods."""
        if self.draw.random() < 0.5:
            return super().edit()
        return super().edit("over_")

    def period(self):
        return self.any(self.study.periods).name

    def window(self):
        return {self.draw.choice(["earliest", "latest"]): self.draw.choice(["", self.period()])}

    def over_all(self):
        if not self.study.periods.exists():
            content = spread(load_study(self.scenario), ["2027", "2028", "2029"], [9, 8, 7], carry_over=True)
            periods.store_spread(scenario=self.scenario, content=content)
        elif self.draw.random() < 0.3:
            periods.remove_periods(scenario=self.scenario)

    def over_period(self):
        row = self.draw.choice(["new1", *self.study.periods.all()])
        cells = [{"name": self.name()}, {"weight": self.number()}, {"budget": self.number()}, {"delete": ""}]
        self.type(over_time.periods(self.scenario), row, **self.draw.choice(cells))

    def over_timing(self):
        is_list = self.study.kind == models.Study.Kind.SELECTION
        row = self.any(self.study.object_set if is_list else priced_moves(self.study))
        grid = over_time.timing(self.scenario, self.draw.choice([None, *self.study.resources.all()]))
        self.type(grid, row, **self.window(), **{f"phase-{self.draw.randrange(4)}": self.number()})

    def over_drift(self):
        self.type(over_time.drift(self.study), self.any(self.study.object_set), x=self.number())

    def over_staying(self):
        self.type(over_time.staying(self.study), self.any(self.study.areas), cost="-3")

    def over_action(self):
        self.type(saving.actions(self.study), self.any(self.study.actions), **self.window())

    def over_pin(self):
        pin = Pin(self.any(self.study.object_set).name, self.period(), self.any(self.study.areas).name)
        limits.pin_step(scenario=self.scenario, pin=pin)

    def over_limit(self):
        limit = schema.Limit(f"Limit {self.draw.random()}", "count", max={self.period(): 2})
        limits.save_limit(scenario=self.scenario, key=None, limit=limit)
