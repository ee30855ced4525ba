"""A study with open sizes as a problem: all that it leaves out is chosen, at the least price."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from dampframe.basics.errors import InputError
from dampframe.design.sizing.stories import with_placements
from dampframe.search.own_checks import RULES_OF_MEMBERS
from dampframe.search.problem import StudyProblem
from dampframe.search.profile import Profile
from dampframe.search.sizes import concrete, steel, strengthening
from dampframe.search.sizes.built_alike import WholeMember, in_mirrored_pairs, in_tiers, whole_members
from dampframe.search.sizes.devices import Devices
from dampframe.search.sizes.draft import Draft
from dampframe.search.sizes.ladder import Claims, Ladder, joined
from dampframe.search.sizes.story_dampers import StoryTotals
from dampframe.search.starts import first_guess
from dampframe.search.study_file import through_text
from dampframe.search.trial import Judge, Sizes, Trial
from dampframe.search.usage import part_of
from dampframe.structure.assembly import assemble
from dampframe.structure.bays import Bay
from dampframe.structure.layout import Layout
from dampframe.structure.sections import RcSection, SteelSection
from dampframe.structure.shared_columns import shared_columns
from dampframe.structure.steel_shapes import is_family_name
from dampframe.study.design.performance import PerformanceDesign
from dampframe.study.loader import Study
from dampframe.study.structure import layout_of

_FIRST_STEP = 0.7  # of a new member's ladder: heavy enough to stand, until statics has sized it
_WORTH_FEWER_BAYS = 0.04  # the share of the cost that the devices' piece price must promise


class OpenProblem(StudyProblem):
    """That of a study with the performance method, whose devices may stand where those of `layout` do."""

    is_smooth = True

    def __init__(self, study: Study, judge: Judge, layout: Layout | None = None) -> None:
        table = study.spec.design
        assert isinstance(table, PerformanceDesign)
        self.study, self.table, self.judge = study, table, judge
        self.layout = layout = layout or layout_of(study)
        building = assemble(layout)
        shared = [{part_of(building.members[index].name) for index in group} for group in shared_columns(building)]
        self.guess = first_guess(study, building)
        self.dampers: Devices | StoryTotals = (
            Devices(layout, self.guess, study.units, study.spec.acceptance().steel)
            if layout.frames
            else StoryTotals(layout, self.guess, is_viscous=table.story_dampers == "viscous")
        )
        self.groups, self.stretches = self.dampers.groups, self.dampers.stretches
        self.ladders = [*joined(list(self._member_ladders()), shared), *self.dampers.ladders]
        self.types = self._most_types()
        steps = (round(_FIRST_STEP * each.last) if each.nature == "new" else 0 for each in self.ladders)
        self.start = Sizes(Profile(self.groups, is_smooth=True).allowed(self.dampers.start), 1.0, tuple(steps))

    def draft(self, sizes: Sizes) -> Draft:
        draft = Draft({key: value for key, value in self.study.data.items() if key != "design"}, self.study.units)
        for ladder, step in zip(self.ladders, sizes.steps, strict=True):
            ladder.steps[step].write(draft)
        self.dampers.write(draft, sizes)
        draft.data.pop("schedule", None)  # the types are the search's own
        return draft

    def price(self, draft: Draft) -> float:
        return float(sum(getattr(self.table.prices, item.price) * amount for item, amount in draft.bill.items()))

    def build(self, sizes: Sizes) -> tuple[Study, float]:
        draft = self.draft(sizes)
        return through_text(draft.finished(), self.study.path), self.price(draft)

    def cost(self, sizes: Sizes) -> float:
        return self.price(self.draft(sizes))

    def trial(self, sizes: Sizes) -> Trial:
        return self.own_rules_only_where_sized(super().trial(sizes))

    def own_rules_only_where_sized(self, trial: Trial) -> Trial:
        claims = Claims(self.ladders)
        uses = (use for use in trial.uses if use.check.name not in RULES_OF_MEMBERS or claims.of(use) is not None)
        return replace(trial, findings=replace(trial.findings, uses=tuple(uses)))

    def with_fewer_bays(self, sizes: Sizes) -> "OpenProblem | None":
        """Each stack keeps the half of its bays that reach highest, and of those the nearest to the middle."""
        if not isinstance(self.dampers, Devices):
            return None
        stacks: dict[Hashable, list[Bay]] = defaultdict(list)
        for group, bays in zip(self.groups, self.dampers.bays, strict=True):
            stacks[group.stack] += bays
        dropped = [bay for bays in stacks.values() for bay in _spare_bays(bays)]
        saving = self.table.prices.device * sum(bay.frame.count * len(bay.device_names) for bay in dropped)
        if not sizes.strengths.any() or saving <= _WORTH_FEWER_BAYS * self.cost(sizes):
            return None
        fewer = OpenProblem(self.study, self.judge, with_placements(self.layout, {bay.name: None for bay in dropped}))
        strengths = Profile(fewer.groups, is_smooth=True).allowed(sizes.strengths)
        fewer.start = Sizes(strengths, sizes.stretch, self._carried_over(sizes.steps, fewer.ladders))
        if self.least_steps:
            fewer.least_steps = self._carried_over(self.least_steps, fewer.ladders)
        return fewer

    def _carried_over(self, steps: Sequence[int], others: Sequence[Ladder]) -> tuple[int, ...]:
        """The steps of other ladders that give each part at least what these steps of the own give it."""
        by_part = {
            (ladder.kind, part): step for ladder, step in zip(self.ladders, steps, strict=True) for part in ladder.parts
        }
        highest = (max(by_part.get((ladder.kind, part), 0) for part in ladder.parts) for ladder in others)
        return tuple(min(step, ladder.last) for step, ladder in zip(highest, others, strict=True))

    def _most_types(self) -> int | None:
        """In each family of devices: by default two for three stories, from three to six, and two more in plan."""
        given, families = self.study.spec.schedule.max_types, len({group.family for group in self.groups})
        if not given:
            if not self.layout.frames:
                return None
            by_height = min(max(math.ceil(2 * len(self.layout.weights) / 3), 3), 6)
            return by_height + 2 if self.layout.is_whole else by_height
        if given < families:
            raise InputError(f"schedule.max_types: these devices need at least {families}; raise it")
        return given // max(families, 1)

    def _member_ladders(self) -> Iterator[Ladder]:
        members = whole_members(self.layout)
        of_open_steel = [member for member in members if self._family(member)]
        of_concrete = [member for member in members if isinstance(member.section, RcSection)]
        of_new_concrete = list(filter(self._is_new_concrete, of_concrete))
        code = self.study.spec.acceptance().steel
        for alike in self._tiers(of_open_steel):
            yield from steel.open_steel(alike, self._family(alike[0]), code)
        yield from self._reinforcement(of_new_concrete, of_concrete)
        if self.table.strengthen:
            new = {*of_open_steel, *of_new_concrete}
            yield from self._strengthening([member for member in members if member not in new])

    def _tiers(self, members: Iterable[WholeMember]) -> list[list[WholeMember]]:
        return in_tiers(members, len(self.layout.weights))

    def _family(self, member: WholeMember) -> str:
        """That of a steel member's open section, like "W14"; empty if its section is given."""
        table = self.study.spec.sections.get(member.section.name)
        name = getattr(table, "shape", None) or member.section.name
        return name if isinstance(member.section, SteelSection) and is_family_name(name) else ""

    def _is_new_concrete(self, member: WholeMember) -> bool:
        """It has no bars; or no hoops, unless it is to be strengthened."""
        lacks_hoops = not member.section.hoops and not self.table.strengthen
        return lacks_hoops or not member.section.layers

    def _reinforcement(self, new: Sequence[WholeMember], of_concrete: Sequence[WholeMember]) -> Iterator[Ladder]:
        sizes = self._bar_sizes()
        for alike in self._tiers(member for member in new if not member.section.layers):
            yield from concrete.open_bars(alike, sizes)
        for name in dict.fromkeys(member.section.name for member in new if not member.section.hoops):
            yield concrete.open_hoops([member for member in of_concrete if member.section.name == name], sizes)
        columns = (member for member in new if member.role == "column")
        for alike in self._tiers(column for column in columns if not column.first.detailing.joint_hoops):
            yield concrete.joint_hoops(alike, sizes)

    def _strengthening(self, given: list[WholeMember]) -> Iterator[Ladder]:
        for alike in in_mirrored_pairs((each for each in given if each.first.story), self.layout):
            section = alike[0].section
            if isinstance(section, SteelSection) and section.shape and section.yield_stress:
                yield from steel.heavier_steel(alike)
            elif isinstance(section, RcSection) and section.hoops and not (section.jacket or section.wrap):
                yield strengthening.wrap_or_jacket(alike)
        yield from strengthening.infill_ties(self.layout)

    def _bar_sizes(self) -> concrete.BarSizes:
        spectrum = self.study.spec.hazard.spectrum
        if self.study.spec.units.startswith("kip"):
            return concrete.AMERICAN
        return concrete.JAPANESE if spectrum and spectrum.code == "japan" else concrete.METRIC


def _spare_bays(stack: list[Bay]) -> list[Bay]:
    stories: dict[int, set[int]] = defaultdict(set)
    for bay in stack:
        stories[bay.placement.bay].add(bay.placement.story)
    middle = (len(stack[0].frame.bays) + 1) / 2
    by_merit = sorted(stories, key=lambda number: (-len(stories[number]), abs(number - middle)))
    kept = by_merit[: math.ceil(len(by_merit) / 2)]
    if set().union(*(stories[number] for number in kept)) != set().union(*stories.values()):
        return []
    return [bay for bay in stack if bay.placement.bay not in kept]
