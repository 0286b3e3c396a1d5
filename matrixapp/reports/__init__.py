"""The report on a plan.

`content.py` says what it holds, and `selection.py` what differs for a selection. Each form has a writer:
`slides.py` (a new slide goes in its `SLIDES`), `page.py`, `sheet.py` and `summary.py`, among which
`formats.py` chooses. `drawing/` has the charts, and the means to put them on a slide or in a picture.
"""
