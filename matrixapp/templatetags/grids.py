"""The markup that every grid's cells share."""

from django import template
from django.utils.html import format_html

from matrixapp.services.grids.cells import Shown
from matrixapp.templatetags.numbers import with_exact

register = template.Library()


@register.filter
def face(cell: Shown) -> str:
    """The attributes from which grid.css draws a cell at rest. static/grids/cells.js keeps them current."""
    if cell.rounded:
        return format_html(' data-face="{}" title="{}"', cell.rounded, cell.text or cell.hint)
    return format_html(' data-face="{}"', cell.face)


@register.filter
def at_rest(cell: Shown) -> str:
    """A cell on a page where it cannot be edited."""
    return with_exact(cell.face, cell.text or cell.hint)
