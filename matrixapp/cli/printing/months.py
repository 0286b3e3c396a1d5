"""`stratmatrix select --prices --months`."""

from matrixapp.cli.printing.output import print_json, printable
from matrixapp.study.numbers.exact import shown
from matrixapp.study.schema import Study
from matrixapp.study.selection.months import HOW, monthly_means, per_cent
from matrixapp.study.selection.shares import PRICE, RETURN


def print_months(study: Study, *, as_json: bool) -> int:
    """The study is fresh from a price history."""
    figures = {item.name: item.figures or {} for item in study.objects}
    if as_json:
        shares = {
            name: {
                "price": own[PRICE],
                "return": own[RETURN],
                "months": {month.iso: mean for month, mean in monthly_means(own).items()},
            }
            for name, own in figures.items()
        }
        print_json({"shares": shares})
        return 0
    print(HOW)
    for name, own in figures.items():
        print(f"\n{printable(name)}: mean price {shown(own[PRICE])}, expected return {shown(own[RETURN])}")
        for month, mean in monthly_means(own).items():
            print(f"  {month.brief}  {per_cent(mean):>9}%")
    return 0
