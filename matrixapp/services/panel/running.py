"""Starting a panel, choosing its members, closing it, and deleting it.

An open panel is no part of the study's value, so nothing that happens to it puts a plan out of date.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from matrixapp.models import Criterion, Panel, Panellist, PanelRating, Rating, Study
from matrixapp.services.history.journal import note
from matrixapp.services.locks import lock, locked
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.panel.links import Invitation, State, end_links, make_link, open_links
from matrixapp.services.store import bulk
from matrixapp.services.store.panel import SETTINGS, panel_of
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import LONGEST_TEXT, MOST_MEMBERS, length_fault
from matrixapp.study.panel.scales import likely_scale
from matrixapp.study.wording.listing import listing


def the_panel(study: Study) -> Panel:
    if (panel := panel_of(study)) is None:
        raise StudyError("This study has no panel. Start one first.")
    return panel


def _open_panel(study: Study) -> Panel:
    if (panel := the_panel(study)).closed:
        raise StudyError("The panel is closed. Reopen it first.")
    return panel


def _changed(panel: Panel) -> None:
    if panel.closed:
        facts_changed(panel.study)


def suggested_panel(study: Study) -> Panel:
    """Not stored: the settings that a new one starts with."""
    layout = Layout(study)
    axes = [layout.axis(key) for key, criteria in layout.criteria.items() if criteria]
    ratings = Rating.objects.filter(object__study=study).values_list("value", flat=True).distinct()
    low, high = likely_scale(axes, list(ratings))
    return Panel(study=study, title=study.name, min=low, max=high)


@locked
def save_panel(*, study: Study, fields: dict[str, Any]) -> Panel:
    """Start the panel, or change some of its SETTINGS."""
    panel = panel_of(study) or suggested_panel(study)
    is_new, scale = panel.pk is None, (panel.min, panel.max)
    if is_new and not Criterion.objects.filter(axis__study=study).exists():
        raise StudyError("A panel weighs criteria and rates on them, and this study has none yet.")
    changed = {
        name: fields[name] for name in SETTINGS if fields.get(name) not in (None, getattr(panel, name))
    }
    for name, value in changed.items():
        setattr(panel, name, value)
    _check_settings(panel)
    if not is_new and scale != (panel.min, panel.max) and _has_ratings(panel):
        raise StudyError("Members have rated on this scale already, so it cannot change.")
    if is_new or changed:
        panel.save()
        _changed(panel)
    if is_new:
        note(study, "Panel", "Started a panel")
    return panel


def _has_ratings(panel: Panel) -> bool:
    return PanelRating.objects.filter(member__panel=panel).exclude(value=None).exists()


def _check_settings(panel: Panel) -> None:
    if panel.min >= panel.max:
        raise StudyError("The lowest rating must be below the highest.")
    if panel.method not in Panel.Method.values:
        raise StudyError(f"The method is {listing(Panel.Method.values)}, not {quoted(panel.method)}.")
    if fault := length_fault(panel.title):
        raise StudyError(f"The title: {fault}")
    if len(panel.brief) > LONGEST_TEXT:
        raise StudyError(f"The words to the members have up to {LONGEST_TEXT:,} characters.")


def _check_members(names: Sequence[str], others: Sequence[str], compares: bool, rates: bool) -> None:
    if not names or not all(names):
        raise StudyError("Give each member a name.")
    if not (compares or rates):
        raise StudyError("Ask a member to compare criteria, to rate, or both.")
    if len(names) + len(others) > MOST_MEMBERS:
        raise StudyError(f"A panel has up to {MOST_MEMBERS} members.")
    for name, count in Counter(names).items():
        if fault := length_fault(name):
            raise StudyError(f"A member's name: {fault}")
        if name in others:
            raise StudyError(f"{quoted(name)} is on the panel already.")
        if count > 1:
            raise StudyError(f"{quoted(name)} is listed twice. Tell the two apart, such as by their office.")


@locked
def invite(
    *, study: Study, names: Sequence[str], compares: bool = True, rates: bool = True
) -> list[Invitation]:
    panel, names = _open_panel(study), [name.strip() for name in names]
    _check_members(names, list(panel.members.values_list("name", flat=True)), compares, rates)
    members = [panel.members.create(name=name, compares=compares, rates=rates) for name in names]
    note(study, "Panel", f"Invited {listing(names, 'and')}")
    return [make_link(study, member) for member in members]


@locked
def issue_missing_links(*, study: Study) -> list[Invitation]:
    """For each member who has none, as after reopening."""
    linked = open_links(study)
    members = [each for each in _open_panel(study).members.all() if each.pk not in linked]
    if members:
        note(study, "Panel", f"Made new links for {listing([each.name for each in members], 'and')}")
    return [make_link(study, member) for member in members]


def change_member(*, member: Panellist, name: str, compares: bool, rates: bool) -> None:
    """Answers that they have given stay, and count, whatever they are asked from now on."""
    study, name = member.panel.study, name.strip()
    with lock(study.pk):
        panel = the_panel(study)
        others = list(panel.members.exclude(pk=member.pk).values_list("name", flat=True))
        _check_members([name], others, compares, rates)
        wanted = {"name": name, "compares": compares, "rates": rates}
        if panel.members.filter(pk=member.pk).exclude(**wanted).update(**wanted):
            _changed(panel)


def remove_member(*, member: Panellist) -> None:
    """With their answers."""
    study = member.panel.study
    with lock(study.pk):
        end_links(study, State.WITHDRAWN, member)
        bulk.delete_with_dependants(Panellist, [member.pk])
        note(study, "Panel", f"Removed {member.name}")
        _changed(the_panel(study))


@locked
def close_panel(*, study: Study) -> None:
    """Every link ends, and the answers become part of the study, for all who see it."""
    if not study.panels.filter(pk=the_panel(study).pk, closed=False).update(closed=True):
        raise StudyError("The panel is closed already.")
    end_links(study, State.CLOSED)
    note(study, "Panel", "Closed the panel")
    facts_changed(study)


@locked
def reopen_panel(*, study: Study) -> None:
    """The answers stay, and are hidden again. The old links do not work again."""
    if not study.panels.filter(pk=the_panel(study).pk, closed=True).update(closed=False):
        raise StudyError("The panel is open already.")
    end_links(study, State.CLOSED)
    note(study, "Panel", "Reopened the panel")
    facts_changed(study)


@locked
def delete_panel(*, study: Study) -> None:
    """With its members and their answers. A result that has been applied stays."""
    panel = the_panel(study)
    end_links(study, State.WITHDRAWN)
    bulk.delete_with_dependants(Panel, [panel.pk])
    note(study, "Panel", "Deleted the panel")
    _changed(panel)
