"""What a panel disputes, as plain JSON fields in the study's names."""

from matrixapp.questions.disputes import Disputes
from matrixapp.questions.disputes_agenda import given_by
from matrixapp.questions.disputes_steps import kind_of
from matrixapp.questions.disputes_wording import headline
from matrixapp.study.model.options import Options
from matrixapp.study.panel.agenda import Item, Matter, Voice
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.panel.verdicts import Cause, Course, Judgement, Verdict
from matrixapp.study.schema import Study

Fields = dict[str, object]


def _subject(matter: Matter) -> Fields:
    name, action = matter.subject
    return {"object": name, "shared_action": action}


def _course(course: Course) -> Fields:
    return {"from": course.origin, "to": course.to, "steps": course.steps, "cost": course.cost}


def _judgement(study: Study, judgement: Judgement) -> Fields:
    return {
        "kind": "weights" if judgement.object is None else "rating",
        "axis": study.axes()[judgement.axis].name,
        "criterion": judgement.criterion,
        "against": judgement.against,
        "object": judgement.object,
        "panel": judgement.agreed,
    }


def _cause(study: Study, cause: Cause | None) -> Fields:
    judgements = cause.judgements if cause else []
    turns_on = [_judgement(study, each) | {"member": each.own} for each in judgements]
    return {"turns_on": turns_on, "evidence": cause and cause.evidence}


def _voice(study: Study, matter: Matter, voice: Voice) -> Fields:
    own = voice.dissent.course
    fields = {"member": voice.member, "kind": kind_of(matter.course, own), **_course(own)}
    return fields | {"knock_on": voice.dissent.is_knock_on} | _cause(study, voice.dissent.cause)


def _matter(study: Study, matter: Matter) -> Fields:
    voices = [_voice(study, matter, voice) for voice in matter.voices]
    if matter.course is None:
        return _subject(matter) | {"added_by": voices}
    sides: Fields = {"for": matter.backers, "against": voices} if voices else {}
    return _subject(matter) | _course(matter.course) | sides


def _item(pool: Pool, item: Item) -> Fields:
    return _judgement(pool.study, item.judgement) | {
        "members": item.values,
        "given": given_by(pool, item.judgement),
        "disputed": list(map(_subject, item.disputed)),
        "added": list(map(_subject, item.added)),
        "evidence": "plan" if item.is_solved else "place",
    }


def _member(verdict: Verdict) -> Fields:
    best = "optimal" if verdict.proven else "feasible"
    return {
        "name": verdict.member,
        "status": best if verdict.has_plan else "infeasible",
        "ties_settled": verdict.settled,
        "value": verdict.value,
        "cost": verdict.cost,
        "panel_plan": verdict.trial,
        "loss": verdict.loss,
    }


def disputes_fields(options: Options, found: Disputes) -> Fields:
    """`options` are those of the study that was asked about, whether or not it has the panel's numbers."""
    study, pool, debate, plan = options.study, Pool(options.study), found.debate, found.plan
    best = "optimal" if found.proven else "feasible"
    return {
        "sentence": headline(study, found),
        "exact": found.exact,
        "traced": found.is_traced,
        "applied": found.is_applied,
        "method": found.method if found.weights else None,
        "status": best if plan else "infeasible",
        "value": plan and plan.value,
        "cost": plan and plan.cost,
        "plan": plan and plan.named(options),
        "shared": [_matter(study, each) for each in debate.shared],
        "disputed": [_matter(study, each) for each in debate.disputed],
        "added": [_matter(study, each) for each in debate.added],
        "riders": [{"object": each.subject[0], "from": each.origin, "to": each.to} for each in found.riders],
        "agenda": [_item(pool, each) for each in debate.agenda],
        "members": list(map(_member, found.verdicts)),
        "unheard": found.unheard,
        "silent": found.silent,
    }
