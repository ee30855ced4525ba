"""The keys that choose a member's strength and loops."""

from dataclasses import replace
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, model_validator

from dampframe.basics.errors import InputError
from dampframe.structure.frame import MemberModel, Role
from dampframe.structure.member_rules import HysteresisRule, ImkValues, LoopShape, MemberRules, StrengthRule
from dampframe.structure.sections import RcSection, Section, SteelSection, WallSection
from dampframe.study.fields import Flag, Length, Moment, Number, OneOrMore, Positive, PositiveRatio, Ratio, StudyTable
from dampframe.study.strengthening import ExistingKeys

_PAIRS = ("yield_moment", "plastic_rotation", "post_capping_rotation")
_ONE_OR_TWO = Field(max_length=2)
_TESTED: dict[MemberModel, dict[str, object]] = {
    "elastic": {"strength": "section"},
    "hinge": {"strength": "section", "hysteresis": "takeda"},
    "fiber": {"bar_slip": True},
}


class ImkTable(StudyTable):
    """Values of an IMK hinge, each in place of its regression's. A later entry changes the keys that it gives.

    Of two values, the first is for a positive moment: a beam's bottom face, or a column's right face, in tension.
    """

    merges: ClassVar[bool] = True

    yield_moment: Annotated[OneOrMore[Moment], _ONE_OR_TWO] | None = None
    """My, as one value or two."""
    capping_ratio: Annotated[Number, Field(ge=1, le=3)] | None = None
    """The peak moment over My. Default for a general section: 1.1."""
    plastic_rotation: Annotated[OneOrMore[PositiveRatio], _ONE_OR_TWO] | None = None
    """From yield to the peak, in rad, as one value or two."""
    post_capping_rotation: Annotated[OneOrMore[PositiveRatio], _ONE_OR_TWO] | None = None
    """From the peak to where the falling branch would reach zero moment, in rad, as one value or two."""
    residual_ratio: Ratio | None = None
    """The moment at which the falling branch ends, over My. Default for a general section: 0.4, or 0.01 with
    peak-oriented loops."""
    ultimate_rotation: PositiveRatio | None = None
    """The whole rotation at which the hinge breaks, in rad. Default for a general section: 0.2, or 0.4 with
    peak-oriented loops."""
    deterioration: Positive | None = None
    """Lambda, in rad: the energy that the hinge can dissipate, over My. For no cyclic deterioration, give 1e6."""
    gamma: Positive | None = None
    """In place of `deterioration`: that energy over My times the yield rotation."""
    stiffness_deterioration: Positive | None = None
    """Lambda of the unloading and reloading stiffness. Default: that of the strength for steel and for general
    sections with bilinear loops. The others keep their stiffness."""
    loops: LoopShape | None = None
    """Default: "peak_oriented" for RC, else "bilinear"."""
    unbraced_length: Length | None = None
    """Steel: the length between lateral braces. Default: the member's `unbraced_length`; else a column's clear height,
    and 50 ry for a beam."""
    flange_cut: Annotated[Ratio, Field(le=0.7)] = 0.0
    """Steel beams with a reduced section (RBS): the share of the flanges' width that is cut away, like 0.5."""

    @model_validator(mode="after")
    def _one_deterioration(self) -> Self:
        if self.deterioration and self.gamma:
            raise InputError("give `deterioration` or `gamma`, not both")
        return self

    def values(self) -> ImkValues:
        if self.deterioration and self.gamma:
            raise InputError("one entry gives `imk.deterioration` and another `imk.gamma`; use the same key in both")
        given: dict[str, Any] = dict(self)
        given.update({key: (given[key][0], given[key][-1]) for key in _PAIRS if given[key]})
        return ImkValues(**given)


class RuleKeys(ExistingKeys):
    """A member's strength and loops."""

    strength: StrengthRule = "formula"
    """An RC hinge's moments: by the formulas of Japanese practice (with "imk", of Panagiotakos and Fardis), or from
    its section with all its bars, which then gives the yield rotation too. `building.member_models` can change the
    default of this key, of `hysteresis` and of `bar_slip`."""
    hysteresis: HysteresisRule = "muto"
    """A hinge's loops. "muto" and "takeda" are for RC, and leave other hinges bilinear. With "imk" any hinge loses
    strength past its peak and with every cycle."""
    unloading_exponent: Annotated[Number, Field(ge=0, le=0.6)] | None = None
    """After yield an RC hinge's unloading stiffness falls with its ductility to minus this power. Default: 0.5 for
    "muto", 0.4 for "takeda"."""
    bar_slip: Flag = False
    """RC fiber members: whether their ends also rotate by the bars' slip out of the joints. Their shear stiffness
    is then halved, and a joint confines the cover beside it."""
    shear_span: Length | None = None
    """Walls: M/V, for their cracked stiffness. Default: that at the foot of the wall alone,
    under floor forces that grow with the height."""
    imk: ImkTable | None = None

    def as_tested(self, model: MemberModel) -> Self:
        """With the choices that bring such an RC member closest to tests, for the keys that are not given."""
        unset = {key: value for key, value in _TESTED[model].items() if key not in self.model_fields_set}
        return self.model_copy(update=unset)

    def rules(self, section: Section) -> MemberRules:
        if isinstance(section, WallSection):
            rules = MemberRules("section", self.hysteresis, self.unloading_exponent, shear_span=self.shear_span)
            return replace(rules, keeps_stiffness="stiffness_factor" in self.model_fields_set)
        imk = self.imk.values() if self.imk and self.hysteresis == "imk" else ImkValues()
        return MemberRules(self.strength, self.hysteresis, self.unloading_exponent, self.bar_slip, imk)

    @property
    def types_yield_moment(self) -> bool:
        return self.hysteresis == "imk" and bool(self.imk and self.imk.yield_moment)

    def kind_in_words(self, section: Section, model: MemberModel) -> str:
        if isinstance(section, WallSection):
            return f"{model} wall"
        if isinstance(section, RcSection):
            material = "RC"
        elif isinstance(section, SteelSection):
            material = "steel"
        else:
            material = "general"
        if model != "hinge":
            return f"{material} {model}"
        return f"{material} {self.hysteresis if material == 'RC' or self.hysteresis == 'imk' else 'bilinear'} hinge"

    def effects(self, section: Section, model: MemberModel, role: Role) -> dict[str, bool]:
        """For each of these keys that asks for something, whether it changes such a member."""
        is_rc = isinstance(section, RcSection)
        is_imk = model == "hinge" and self.hysteresis == "imk"
        is_steel_imk = is_imk and isinstance(section, SteelSection)
        typed = self.imk or ImkTable.model_construct()
        asked_and_used: dict[str, tuple[object, bool]] = {
            "strength": (self.strength == "section", is_rc and model != "fiber" and not self.types_yield_moment),
            "hysteresis": (self.hysteresis != "muto", is_imk or (is_rc and model == "hinge")),
            "unloading_exponent": (self.unloading_exponent is not None, is_rc and model == "hinge" and not is_imk),
            "bar_slip": (self.bar_slip, is_rc and model == "fiber" and not isinstance(section, WallSection)),
            "shear_span": (self.shear_span, isinstance(section, WallSection)),
            "bar_surface": (self.bar_surface, is_rc),
            "lap_length": (self.lap_length, is_rc),
            "lap_hooks": (not self.lap_hooks, is_rc),
            "imk": (self.imk, is_imk),
            "imk.unbraced_length": (typed.unbraced_length, is_steel_imk),
            "imk.flange_cut": (typed.flange_cut, is_steel_imk and role == "beam"),
        }
        return {key: used for key, (asked, used) in asked_and_used.items() if asked}
