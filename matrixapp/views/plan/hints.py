"""What the plan page points out about a study, because a user might not expect it."""

from msgspec import UNSET

from matrixapp.study.schema import Study


def hints(study: Study) -> dict[str, list[str]]:
    limited = {limit.measure for limit in study.limits}
    found = {"required": [item.name for item in study.objects if item.required]}
    if study.kind == "selection":
        priced = {move.object for move in study.moves if move.cost is not UNSET}
        listed = [] if study.default_costs else study.objects
        found["unpriced"] = [item.name for item in listed if item.area is None and item.name not in priced]
        found["unlimited"] = [resource.name for resource in study.resources if resource.name not in limited]
    return found
