"""CPLEX LP and free MPS files. PuLP's writers keep 12 digits, so these write the integers themselves."""

from solver.exchange.labels import LabelledProblem

Terms = list[tuple[int, int]]


def _columns(model: LabelledProblem) -> list[str]:
    return [f"x_{owner}_{area}" for owner, area in model.option_ids] or ["unused"]


def _rows(model: LabelledProblem) -> list[tuple[str, Terms, str, int]]:
    """Each row's name, terms, relation and bound."""
    problem = model.problem
    rows = [
        (f"one_place_o{k + 1}", [(j, 1) for j in range(problem.starts[k], problem.starts[k + 1])], "=", 1)
        for k in range(problem.objects)
    ]
    for k, minimum in enumerate(model.minimum):
        terms, bound = model.row(k)
        rows.append((f"r{k + 1}", terms, ">=" if minimum else "<=", bound))
    return rows or [("unused_row", [], "<=", 0)]  # neither format allows an empty model


def write_lp(model: LabelledProblem) -> str:
    columns = _columns(model)

    def total(terms: Terms) -> str:
        words = [f"{amount:+d} {columns[option]}" for option, amount in terms or [(0, 0)]]
        return "\n   ".join(" ".join(words[k : k + 5]) for k in range(0, len(words), 5))

    lines = [f"\\ {line}".rstrip() for line in model.legend()]
    lines += ["Maximize", f" {model.objective_id}: {total(list(enumerate(model.problem.value.tolist())))}"]
    lines += ["Subject To", *(f" {name}: {total(t)} {sign} {bound}" for name, t, sign, bound in _rows(model))]
    return "\n".join([*lines, "Binary", *(f" {column}" for column in columns), "End", ""])


def write_mps(model: LabelledProblem) -> str:
    """Readers disagree on how MPS says "maximise", so this minimises the negated value."""
    columns, rows = _columns(model), _rows(model)
    entries = [[(model.objective_id, -value)] for value in model.problem.value.tolist() or [0]]
    for name, terms, _, _ in rows:
        for option, amount in terms:
            entries[option].append((name, amount))
    kinds = {"=": "E", "<=": "L", ">=": "G"}
    lines = [f"* {line}".rstrip() for line in [*model.legend(), "", "Minimises the negated value."]]
    lines += ["NAME stratmatrix", "ROWS", f" N {model.objective_id}"]
    lines += [f" {kinds[sign]} {name}" for name, _, sign, _ in rows]
    lines += ["COLUMNS", " MARKER 'MARKER' 'INTORG'"]
    for column, pairs in zip(columns, entries, strict=True):
        lines += [f" {column} {name} {amount}" for name, amount in pairs]
    lines += [" MARKER 'MARKER' 'INTEND'", "RHS", *(f" RHS {name} {bound}" for name, _, _, bound in rows)]
    return "\n".join([*lines, "BOUNDS", *(f" UP BOUND {column} 1" for column in columns), "ENDATA", ""])
