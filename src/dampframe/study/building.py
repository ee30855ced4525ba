"""`[building]`, `[shear_model]` and `[dampers]`."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, ValidationInfo, model_validator

from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind, UnitSystem
from dampframe.structure.devices import HystereticLaw
from dampframe.structure.laws import Bilinear, Elastic
from dampframe.structure.layout import StoryDampers
from dampframe.structure.member_rules import MemberModels
from dampframe.study.fields import (
    Count,
    Flag,
    Force,
    Length,
    Mass,
    PerStory,
    Ratio,
    Stiffness,
    StudyTable,
    context,
    quantity,
)
from dampframe.study.laws import Coefficient, LawKeys, VelocityExponent, viscous_coefficient
from dampframe.study.materials import MaterialsTable
from dampframe.study.sections import Coordinate

ForceOrZero = Annotated[float, quantity(Kind.FORCE), Field(ge=0)]
StiffnessOrZero = Annotated[float, quantity(Kind.STIFFNESS), Field(ge=0)]
Point = tuple[Coordinate, Coordinate]


def _for_each_floor(value: Any, info: ValidationInfo) -> Any:
    """One point stands for all floors."""
    stories = context(info).stories
    if not (isinstance(value, list | tuple) and value):
        raise InputError("must be a point like [12.0, 7.5], or a list of one for each floor")
    if not isinstance(value[0], list | tuple):
        return [value] * (stories or 1)
    if stories is not None and len(value) != stories:
        raise InputError(f"has {len(value)} points for {stories} floors; give one for each floor, or a single [x, y]")
    return value


FloorPoints = Annotated[
    tuple[Point, ...], BeforeValidator(_for_each_floor, json_schema_input_type=Point | tuple[Point, ...])
]


class BuildingTable(StudyTable):
    """Stories and floors. Floor 1 lies on top of story 1."""

    stories: Count | None = None
    """The number of stories, if no list gives it."""
    story_heights: PerStory[Length]
    """From floor to floor."""
    floor_masses: PerStory[Mass] | None = None
    """Each floor's horizontal mass, on top of any that joints and members carry. Default, if they carry none:
    `floor_weights` over g."""
    floor_weights: PerStory[ForceOrZero] | None = None
    """Each floor's whole gravity load; 0 for none. Joint and line loads count toward it. Default: mass times g."""
    mass_centre: FloorPoints | None = None
    """In a whole building: where `floor_masses` lie in plan, as one [x, y] or one for each floor. Default: the centre
    of an even slab over the convex hull of the floor's frames."""
    floor_inertia: PerStory[Annotated[float, quantity(Kind.ROTARY_MASS), Field(ge=0)]] | None = None
    """Their rotary mass about that centre. Default: that of the even slab."""
    accidental_eccentricity: Annotated[Ratio, Field(le=0.25)] = 0.0
    """In a whole building: moves each floor's mass by this share of the floor's extent, like "5%", along x and y.
    `run` checks all four positions; other commands take the one toward +x and +y."""
    column_torsion: PerStory[Annotated[float, quantity(Kind.MOMENT), Field(ge=0)]] | None = None
    """In a whole building: the sum of G J/h over a story's columns and walls, as a moment per radian. It stays elastic.
    Default: none."""
    twists: Flag = False
    """In a plane study: says that the real building twists. Its torsion then has no data."""
    basement_stories: Annotated[int, Field(strict=True, ge=0)] = 0
    """How many of the lowest stories have their floors held horizontally by the ground."""
    rigid_floors: Flag = True
    """If false, beams change length, the floors' masses go to the joints, and frames are tied at their left ends."""
    vertical_mass: Flag = False
    """Whether regular frames carry their `gravity_share` of the floors' masses vertically too."""
    member_models: MemberModels = "papers"
    """RC members are modelled as in the design papers, or as matches laboratory tests best. "tested" stands for
    `strength = "section"`, `hysteresis = "takeda"` and `bar_slip = true` wherever a member does not give that key."""
    materials: MaterialsTable = Field(default_factory=MaterialsTable)

    @model_validator(mode="after")
    def _stories_are_known(self, info: ValidationInfo) -> Self:
        if context(info).stories is None:
            raise InputError("does not say how many stories there are; add `stories`, or list the `story_heights`")
        if self.basement_stories >= len(self.story_heights):
            raise InputError("`basement_stories` leaves no story above the ground; `story_heights` lists both")
        return self


class ShearModelTable(StudyTable):
    """The bare structure as a shear building."""

    stiffness: PerStory[Stiffness]
    """Story shear over drift."""
    yield_strength: PerStory[Force] | None = None
    """Story shear at yield. Default: the stories stay elastic."""
    hardening: Ratio | None = None
    """The slope after yield over the elastic one. Default: none."""

    @model_validator(mode="after")
    def _hardening_needs_yield(self) -> Self:
        if self.hardening is not None and self.yield_strength is None:
            raise InputError("`hardening` has no effect on elastic stories; add `yield_strength`, or remove it")
        return self

    def springs(self) -> tuple[Elastic | Bilinear, ...]:
        if self.yield_strength is None:
            return tuple(Elastic(stiffness) for stiffness in self.stiffness)
        pairs = zip(self.stiffness, self.yield_strength, strict=True)
        return tuple(Bilinear(stiffness, strength, self.hardening or 0.0) for stiffness, strength in pairs)


class DampersTable(LawKeys):
    """The dampers as story totals, horizontal; zeros for a story without any.

    With frames, the devices that have no size are sized for these totals, and keep their own laws and capacities.
    """

    stiffness: PerStory[StiffnessOrZero] | None = None
    """The dampers' story shear over the drift, with the flexibility of their supports."""
    yield_strength: PerStory[ForceOrZero] | None = None
    """The dampers' story shear at yield."""
    upper_strength: PerStory[ForceOrZero] | None = None
    """Their strength after hardening: that of the upper-bound pushover model, and where "saturating" stops."""
    law: HystereticLaw = "steel01"
    """Bilinear, Menegotto-Pinto, hardening up to `upper_strength`, Bouc-Wen, or combined hardening."""
    viscous_coefficient: PerStory[Coefficient] | None = None
    """Of viscous dampers: story shear over the drift's velocity to the power `viscous_exponent`."""
    viscous_exponent: VelocityExponent = 1.0
    """1 for linear dampers."""
    series_stiffness: PerStory[Stiffness] | None = None
    """In a shear building: of a spring in series with each story's viscous dampers. Default: rigid."""

    @model_validator(mode="after")
    def _is_complete(self, info: ValidationInfo) -> Self:
        hysteretic = self.model_fields_set - {"viscous_coefficient", "viscous_exponent", "series_stiffness"}
        if (hysteretic or not self.viscous_coefficient) and not (self.stiffness and self.yield_strength):
            raise InputError("give both `stiffness` and `yield_strength`, or only `viscous_coefficient`")
        for key in ("viscous_exponent", "series_stiffness"):
            if key in self.model_fields_set and not self.viscous_coefficient:
                raise InputError(f"`{key}` has no effect without `viscous_coefficient`")
        if self.law == "saturating" and not self.upper_strength:
            raise InputError("the law 'saturating' needs `upper_strength`")
        if context(info).stories is None:
            return self
        dampers = self.story_dampers(context(info).units)
        uppers = dampers.upper_strength or dampers.yield_strength
        rows: Any = zip(dampers.stiffness, dampers.yield_strength, uppers, strict=True)
        for story, (stiffness, strength, upper) in enumerate(rows, 1):
            if bool(stiffness) != bool(strength):
                raise InputError(f"story {story} has only one of `stiffness` and `yield_strength`; give both or zeros")
            if upper < strength:
                raise InputError(f"story {story}: `upper_strength` must be at least `yield_strength`")
        return self

    def story_dampers(self, units: UnitSystem) -> StoryDampers:
        viscous = [viscous_coefficient(typed, self.viscous_exponent, units) for typed in self.viscous_coefficient or ()]
        zeros = (0.0,) * len(viscous)
        return StoryDampers(
            self.stiffness or zeros,
            self.yield_strength or zeros,
            self.hysteresis(self.law),
            self.upper_strength or (),
            self.capacity(),
            tuple(viscous),
            self.viscous_exponent,
            self.series_stiffness or (),
        )
