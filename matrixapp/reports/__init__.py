"""The report on a plan.

`content.py` holds its facts, and `asking.py` says which questions add to them. `story/` turns them into
chapters, each with a finding for a title. Each form has a writer that renders the chapters: `slides.py`,
`page.py`, `sheet.py` and `summary.py`, among which `formats.py` chooses. `drawing/` has the charts as plain
shapes and as pictures, and `powerpoint/` puts them on a slide.
"""
