"""`stratmatrix select --prices --months`."""

from matrixapp.cli.printing.output import print_json, printable
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.schema import Study
from matrixapp.study.selection.months import HOW, monthly_means, per_cent
from matrixapp.study.selection.shares import PRICE, RETURN


def _fields(figures: dict[str, Number]) -> dict[str, object]:
    months = {month.iso: mean for month, mean in monthly_means(figures).items()}
    return {"price": figures[PRICE], "return": figures[RETURN], "months": months}


def print_months(study: Study, *, as_json: bool) -> int:
    """The study is fresh from a price history."""
    figures = {item.name: item.figures or {} for item in study.objects}
    if as_json:
        print_json({"shares": {name: _fields(own) for name, own in figures.items()}})
        return 0
    print(HOW)
    for name, own in figures.items():
        print(f"\n{printable(name)}: mean price {shown(own[PRICE])}, expected return {shown(own[RETURN])}")
        for month, mean in monthly_means(own).items():
            print(f"  {month.brief}  {per_cent(mean):>9}%")
    return 0
