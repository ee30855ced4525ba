"""Finds the section that a member names, and settles how the member is modelled."""

from collections import defaultdict
from dataclasses import replace

from dampframe.basics.errors import InputError, suggestion
from dampframe.structure.frame import MemberModel, Role
from dampframe.structure.hoops import parse_hoops, with_hoops
from dampframe.structure.layout import GridMember
from dampframe.structure.reinforcement import bar_layer, each_bar, is_size_alone, parse_bars, with_named_bars
from dampframe.structure.sections import BarLayer, GeneralSection, RcSection, Section, SteelSection
from dampframe.structure.steel_shapes import is_family_name, is_shape_name, steel_section
from dampframe.study.design.displacement import DisplacementDesign
from dampframe.study.design.performance import PerformanceDesign
from dampframe.study.frames import MemberKeys
from dampframe.study.plausible import plausible
from dampframe.study.schema import StudyFile
from dampframe.study.sections import GeneralSectionTable, RcSectionTable, SteelSectionTable, shape_of
from dampframe.study.strengthening import ExistingKeys, as_it_stands
from dampframe.study.walls import WallSectionTable, refuse_for_wall, wall_of

_LEAST_COVER = 1e-3
_MODELS_THAT_USE = {"stiffness_factor": {"elastic", "hinge"}, "hinges": {"hinge"}, "hardening": {"hinge"}}
_MODELS_THAT_USE["area_factor"] = {"elastic", "hinge"}
_FIBER_KEYS = {"bar_hardening", "bar_law", "hoop_ratio", "hoop_strength", "hoop_spacing"}
_FIBER_KEYS |= {"core_concrete", "cover_concrete", "concrete_tension"}


class SectionLibrary:
    """The study's sections. It remembers which were `used`, and by members of which models."""

    def __init__(self, spec: StudyFile) -> None:
        self._tables = spec.sections
        self.materials = spec.building.materials
        self._as_tested = spec.building.member_models == "tested"
        self._lap_code = spec.checks.code or "ec8-3"
        self._designs_bars = isinstance(spec.design, DisplacementDesign | PerformanceDesign)
        self._chooses_shapes = isinstance(spec.design, PerformanceDesign)
        self.used: dict[str, set[MemberModel]] = defaultdict(set)
        self._effects: dict[str, set[tuple[str, bool]]] = defaultdict(set)
        self._imk_sections: set[str] = set()

    def idle_keys(self) -> list[tuple[str, str]]:
        """The member keys that no member's model makes use of, each with those models."""
        return [
            (key, " and ".join(sorted(kind for kind, _ in effects)))
            for key, effects in self._effects.items()
            if not any(used for _, used in effects)
        ]

    def idle_fiber_keys(self) -> list[str]:
        """The keys for fiber members in sections that only other members use, as the study spells them."""
        return [
            f"sections.{name}.{key}"
            for name, table in self._tables.items()
            if name in self.used and "fiber" not in self.used[name]
            for key in sorted(table.model_fields_set & _FIBER_KEYS)
            if not (key == "hoop_strength" and getattr(table, "hoops", None))
            if not (key in ("hoop_ratio", "hoop_spacing") and name in self._imk_sections)
        ]

    def member(
        self,
        name: str,
        keys: MemberKeys,
        role: Role,
        story: int,
        *,
        released: tuple[bool, bool],
        yields: tuple[bool, bool],
        bars: str | None = None,
    ) -> GridMember:
        """A member of the section `name`, in a story or on top of it. `bars` replace the section's."""
        table = self._tables.get(name)
        no_moment = (
            isinstance(table, GeneralSectionTable) and table.yield_moment is None and not keys.types_yield_moment
        )
        model = keys.model or ("elastic" if story == 0 or all(released) or no_moment else "hinge")
        if isinstance(table, GeneralSectionTable) and model == "fiber":
            raise InputError(f"the general section '{name}' has no fibers; use an RC or steel section, or hinges")
        if no_moment and model == "hinge":
            raise InputError(f"the section '{name}' needs a `yield_moment` for the model 'hinge'")
        if isinstance(table, WallSectionTable):
            refuse_for_wall(name, keys, role, model)
        if keys.lap_length and role != "column":
            raise InputError(f"`lap_length` is for the foot of a column, and no rule covers it in a {role}; remove it")
        if isinstance(table, RcSectionTable) and table.lap_length:
            self._effects[f"sections.{name}.lap_length"].add((role, role == "column"))
        section = self.section(name, role, story, model, bars, keys)
        is_imk = model == "hinge" and keys.hysteresis == "imk"
        for key in sorted(keys.model_fields_set & _MODELS_THAT_USE.keys()):
            idle = is_imk and key == "hardening"
            self._effects[key].add(("IMK hinge" if idle else model, model in _MODELS_THAT_USE[key] and not idle))
        for key, used in keys.effects(section, model, role).items():
            self._effects[key].add((keys.kind_in_words(section, model), used))
        if is_imk:
            self._imk_sections.update((name, *(keys.end_sections or ())))
        if self._as_tested and isinstance(section, RcSection):
            keys = keys.as_tested(model)
        names = keys.end_sections or ("", "")
        first, last = (self._end_section(end_name, name, section, keys, role, story, model) for end_name in names)
        return GridMember(
            section,
            model,
            released,
            yields,
            keys.stiffness_factor,
            keys.shear_deformation,
            keys.hardening,
            keys.line_mass,
            end_sections=(first, last),
            rules=keys.rules(section),
            area_factor=keys.area_factor,
            shear_factor=keys.shear_factor,
        )

    def _end_section(
        self, name: str, of: str, own: Section, keys: MemberKeys, role: Role, story: int, model: MemberModel
    ) -> Section | None:
        """An end of a member whose `own` section is named `of`. It has that one's lap, jacket and wrap too."""
        if not name:
            return None
        table = self._tables.get(of)
        inherited = table.existing_keys() if isinstance(table, ExistingKeys) else {}
        end = self.section(name, role, story, model, keys=keys.model_copy(update=inherited | keys.existing_keys()))
        if model == "fiber":
            raise InputError("`end_sections` needs a hinge or elastic member; remove it, or change the `model`")
        if not (isinstance(end, RcSection) and isinstance(own, RcSection)) or (
            (type(end), end.width, end.depth, end.modulus) != (type(own), own.width, own.depth, own.modulus)
        ):
            raise InputError(f"`end_sections`: '{name}' and '{own.name}' must be RC, and differ in their bars alone")
        return end

    def section(
        self,
        name: str,
        role: Role,
        story: int,
        model: MemberModel,
        bars: str | None = None,
        keys: ExistingKeys | None = None,
    ) -> Section:
        """`bars` and a member's `keys` replace the section's own."""
        table = self._tables.get(name)
        if table is None and not (is_shape_name(name) or is_family_name(name)):
            remedy = suggestion(name, self._tables) if self._tables else "give it in [sections]"
            shapes = "a shape is written like 'W14x90', 'HEB300', 'HSS8x8x1/2', 'BOX-150x150x8x8' or 'H-600x200x12x25'"
            raise InputError(f"'{name}' is neither in [sections] nor a steel shape; {remedy} ({shapes})")
        self.used[name].add(model)
        try:
            if isinstance(table, RcSectionTable):
                own = {"bars": bars, "top_bars": None, "bottom_bars": None, "layers": None} if bars else {}
                table = table.model_copy(update=own | (keys.existing_keys() if keys else {}))
                plain = self._concrete(name, table, role, story, model)
                return as_it_stands(plain, table, role, self.materials.bar_surface, self._lap_code)
            if isinstance(table, WallSectionTable):
                table = table.with_bars(bars).model_copy(update=keys.existing_keys() if keys else {})
                wall = wall_of(name, table, self.materials, story, model)
                return as_it_stands(wall, table, role, self.materials.bar_surface, self._lap_code)
            if keys and (keys.jacket or keys.frp):
                key = "jacket" if keys.jacket else "frp"
                raise InputError(f"is not RC, so its members cannot have `{key}`; remove it, or set it to false")
            if bars:
                raise InputError(f"is not RC, so its members cannot have the bars '{bars}'; remove them")
            if isinstance(table, GeneralSectionTable):
                properties = table.modulus, table.area, table.inertia, table.shear_area, table.shear_modulus
                return GeneralSection(name, *properties, table.yield_moment, table.depth or 0.0)
            return self._steel(name, table, model)
        except InputError as error:
            raise InputError(f"section '{name}': {error}") from error

    def _steel(self, name: str, table: SteelSectionTable | None, model: MemberModel) -> SteelSection:
        if is_family_name((table.shape if table else name) or "") and not self._chooses_shapes:
            raise InputError('is a family of shapes; name one of them, or have [design] method = "performance" choose')
        stress = (table and table.yield_stress) or self.materials.yield_stress
        section = steel_section(
            name,
            table.geometry() if table else shape_of(name),
            yield_stress=_strength("yield_stress", stress, model),
            modulus=plausible("modulus", (table and table.modulus) or self.materials.steel_modulus),
            axis=table.axis if table else "strong",
        )
        return replace(section, hardening=table.hardening) if table else section

    def _concrete(self, name: str, table: RcSectionTable, role: Role, story: int, model: MemberModel) -> RcSection:
        materials = self.materials
        strengths = materials.concrete_strength
        strength = table.concrete_strength or (strengths[max(story, 1) - 1] if strengths else None)
        cover = table.cover or materials.cover or min(table.depth / 10, table.width / 4)
        if cover > table.depth / 4 or cover >= table.width / 2:
            raise InputError("`cover` is more than a quarter of the depth or half the width; check its unit")
        if cover < _LEAST_COVER:
            raise InputError(f"`cover` is {cover * 1e3:g} mm; check its unit")
        hoop_strength = table.hoop_strength if "hoop_strength" in table.model_fields_set else materials.hoop_strength
        section = RcSection(
            name,
            table.width,
            table.depth,
            plausible("concrete_strength", strength or _missing("concrete_strength")),
            _strength("bar_strength", table.bar_strength or materials.bar_strength, model),
            cover,
            concrete_modulus=table.concrete_modulus and plausible("concrete_modulus", table.concrete_modulus),
            bar_modulus=plausible("bar_modulus", table.bar_modulus or materials.steel_modulus),
            bar_hardening=table.bar_hardening,
            bar_law=table.bar_law,
            hoop_ratio=table.hoop_ratio,
            hoop_strength=plausible("hoop_strength", hoop_strength or table.hoop_strength),
            hoop_spacing=table.hoop_spacing,
            core=table.core_concrete.curve() if table.core_concrete else None,
            shell=table.cover_concrete.curve() if table.cover_concrete else None,
            concrete_tension=table.concrete_tension,
        )
        section = _reinforced(section, table, role)
        if not section.layers and model != "elastic" and not self._designs_bars:
            raise InputError('has no bars; give `bars` like "8-D25", or make its members elastic')
        if sum(layer.area for layer in section.layers) > 0.15 * section.area:
            raise InputError("its bars fill more than 15% of it; check the dimensions and their units")
        if table.hoops:
            hoops = parse_hoops(table.hoops, hoop_strength or _missing("hoop_strength"))
            return with_hoops(section, replace(hoops, seismic=table.seismic_detailing))
        return section


def _reinforced(section: RcSection, table: RcSectionTable, role: Role) -> RcSection:
    if table.layers:
        layers = (
            BarLayer(layer.offset, layer.area) if layer.area else bar_layer(layer.offset, each_bar(layer.bars or ""))
            for layer in table.layers
        )
        return replace(section, layers=tuple(layers), bars=f"{len(table.layers)} layers")
    if table.top_bars and table.bottom_bars:
        reach = section.depth / 2 - section.cover
        faces = bar_layer(reach, each_bar(table.top_bars)), bar_layer(-reach, each_bar(table.bottom_bars))
        return replace(section, layers=faces, bars=f"{table.top_bars} top, {table.bottom_bars} bottom")
    if table.bars is None:
        return section
    if is_size_alone(table.bars):
        return replace(section, bars=parse_bars(table.bars)[1])
    return with_named_bars(section, table.bars, role)


def _strength(key: str, stress: float | None, model: MemberModel) -> float:
    """The steel's strength; zero for an elastic member that is given none."""
    return 0.0 if stress is None and model == "elastic" else plausible(key, stress or _missing(key))


def _missing(key: str) -> float:
    raise InputError(f"needs a `{key}`; give it in [building.materials], or in the section's entry in [sections]")


def named_ends(choice: str) -> tuple[bool, bool]:
    """Whether a value of `hinges` or `releases` names the first end, and the second."""
    return choice in ("both", "bottom", "left", "start"), choice in ("both", "top", "right", "end")
