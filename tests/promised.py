"""The names that a release promises to keep. `python -m tests.promised` prints this checkout's."""

import ast
from pathlib import Path

PLACES = ["solver", "stratmatrix", "matrixapp/models", "matrixapp/study/schema.py", "matrixapp/wsgi.py"]


def _defined(body, prefix):
    for node in body:
        targets = getattr(node, "targets", None) or [getattr(node, "target", node)]
        for name in (getattr(each, "name", None) or getattr(each, "id", "_") for each in targets):
            if name.startswith("_") and name != "__init__":
                continue
            yield f"{prefix}{name}"
            if isinstance(node, ast.ClassDef):
                yield from _defined(node.body, f"{prefix}{name}.")
            elif isinstance(node, ast.FunctionDef):
                yield from (f"{prefix}{name}({k}: {each.arg})" for k, each in enumerate(node.args.args))
                yield from (f"{prefix}{name}({each.arg})" for each in node.args.kwonlyargs)


def _body(path):
    return ast.parse(path.read_text(encoding="utf-8")).body


def _forwarded(root, body, prefix):
    """What a module imports from another of the project's, as if it were defined there."""
    for node in body:
        source = root / f"{node.module.replace('.', '/')}.py" if isinstance(node, ast.ImportFrom) else None
        if source and source.exists():
            names = {f"{prefix}{each.name}" for each in node.names}
            for line in _defined(_body(source), prefix):
                if any(line == name or line.startswith((f"{name}.", f"{name}(")) for name in names):
                    yield line


def promised(root, forwarded=False):
    """Each public function, class, field and constant, and each argument in its place."""
    for place in (root / each for each in PLACES):
        for path in sorted(place.rglob("*.py")) if place.is_dir() else [place]:
            prefix = ".".join(path.relative_to(root).with_suffix("").parts) + ":"
            yield from _defined(_body(path), prefix)
            if forwarded:
                yield from _forwarded(root, _body(path), prefix)


if __name__ == "__main__":
    print("\n".join(promised(Path.cwd())))
