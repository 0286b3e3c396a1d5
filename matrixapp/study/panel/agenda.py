"""The members' verdicts, step by step, and the few judgements on which their disputes turn."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from matrixapp.study.numbers.exact import Number
from matrixapp.study.panel.verdicts import Cause, Course, Dissent, Judgement, Subject, Verdict

FEW = 5  # judgements on an agenda


class Voice(NamedTuple):
    member: str
    dissent: Dissent


@dataclass(frozen=True)
class Matter:
    """One object or shared action, for which some plan has a step."""

    subject: Subject
    course: Course | None  # the panel's, if its plan has a step
    backers: list[str]  # the members whose plans do as the panel's does
    voices: list[Voice]  # the others
    rider: Course | None = None  # the panel's, if its plan changes the object's area with no step for it

    @property
    def name(self) -> str:
        return self.subject[0] or self.subject[1] or ""

    @property
    def votes(self) -> int:
        """The members who are for or against it."""
        return len(self.backers) + len(self.voices)

    @property
    def support(self) -> int:
        """The members whose plans have the panel's step, or any step where the panel's has none."""
        return len(self.backers if self.course else self.voices)

    @property
    def same_end(self) -> int:
        """The members whose plans have its object end where the panel's does, by whichever steps or none."""
        if (course := self.course) is None or course.to == course.origin:
            return len(self.backers)
        return len(self.backers) + sum(each.dissent.course.to == course.to for each in self.voices)

    @property
    def is_about_means(self) -> bool:
        """Most members would have its object end where the panel does, but not all by this step."""
        return self.same_end > len(self.backers) and 2 * self.same_end > self.votes

    @cached_property
    def causes(self) -> list[tuple[Cause, list[str]]]:
        """Each with the members whose dissent it explains: those solved for first, and then the commonest."""
        found: dict[object, tuple[Cause, list[str]]] = {}
        for member, dissent in self.voices:
            if cause := dissent.cause:
                key = cause.evidence, frozenset(each.key for each in cause.judgements)
                found.setdefault(key, (cause, []))[1].append(member)
        return sorted(
            found.values(),
            key=lambda each: (each[0].evidence != "plan", -len(each[1]) / len(each[0].judgements)),
        )


@dataclass
class Item:
    """A judgement that is worth the meeting's time."""

    judgement: Judgement  # as one of the dissenters makes it
    values: dict[str, Number] = field(default_factory=dict)  # of each member whose dissent turns on it
    disputed: list[Matter] = field(default_factory=list)
    added: list[Matter] = field(default_factory=list)
    is_solved: bool = False  # for some member, the panel's number was seen to change their best plan


class Mention(NamedTuple):
    matter: Matter
    verdict: Verdict
    cause: Cause
    judgement: Judgement


def _merit(mentions: list[Mention], covered: set[Subject]) -> tuple[int, int, int, float]:
    """The disputed steps that no earlier item bears on, all that it does, and then the dissents behind it."""
    disputed = {each.matter.subject for each in mentions if each.matter.course}
    solved = {each.matter.subject for each in mentions if each.cause.evidence == "plan"}
    shares = sum(1 / len(each.cause.judgements) for each in mentions)
    return len(disputed - covered), len(disputed), len(solved), shares


class Debate:
    """Only a member who has a plan is for or against a step."""

    def __init__(self, courses: list[Course], verdicts: list[Verdict], riders: list[Course]) -> None:
        self._verdicts = {each.member: each for each in verdicts if each.has_plan}
        self.voters = list(self._verdicts)
        planned = {course.subject: course for course in courses}
        riding = {course.subject: course for course in riders}
        voices: dict[Subject, list[Voice]] = {subject: [] for subject in planned}
        for member, verdict in self._verdicts.items():
            for dissent in verdict.dissents:
                voices.setdefault(dissent.course.subject, []).append(Voice(member, dissent))
        matters = []
        costs = {course.subject: course.cost for course in courses}
        for subject, own in sorted(voices.items(), key=lambda each: (-len(each[1]), -costs.get(each[0], 0))):
            against = {voice.member for voice in own}
            backers = [member for member in self.voters if member not in against]
            matters.append(Matter(subject, planned.get(subject), backers, own, riding.get(subject)))
        self.shared = [each for each in matters if each.backers and not each.voices]
        self.disputed = [each for each in matters if each.course and each.voices]
        self.added = [each for each in matters if not each.course]

    def _item(self, mentions: list[Mention]) -> Item:
        """Of an axis's weights, it names the criterion that most of its dissents point to."""
        [(criterion, _)] = Counter(each.judgement.criterion for each in mentions).most_common(1)
        item = Item(next(each.judgement for each in mentions if each.judgement.criterion == criterion))
        for matter, verdict, cause, judgement in mentions:
            item.values[verdict.member] = judgement.own if judgement.object else verdict.weights[criterion]
            listed = item.disputed if matter.course else item.added
            listed += [] if any(each is matter for each in listed) else [matter]
            item.is_solved |= cause.evidence == "plan"
        return item

    @cached_property
    def agenda(self) -> list[Item]:
        """Those that bear on most disputed steps first. With none disputed, those behind the added steps."""
        mentions: dict[object, list[Mention]] = defaultdict(list)
        for matter in [*self.disputed, *self.added]:
            for member, dissent in matter.voices:
                if cause := dissent.cause:
                    for each in cause.judgements:
                        mentions[each.key].append(Mention(matter, self._verdicts[member], cause, each))
        left = [own for own in mentions.values() if not self.disputed or own[0].matter.course]
        items: list[Item] = []
        covered: set[Subject] = set()
        while left and len(items) < FEW:
            chosen = max(left, key=lambda own: _merit(own, covered))
            left = [own for own in left if own is not chosen]
            items.append(self._item(chosen))
            covered |= {each.matter.subject for each in chosen}
        return items
