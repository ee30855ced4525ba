"""A bar's section in its frame's plane: as RC or steel where the file tells enough, else by its properties."""

import math
from contextlib import suppress
from dataclasses import dataclass

from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind
from dampframe.exchange.plane.draft import Entry, ImportedFrame
from dampframe.exchange.spatial.model import Bar
from dampframe.exchange.spatial.profiles import BeamBars, ColumnBars, Material, Ties
from dampframe.structure.rc_formulas import BAR_AREAS
from dampframe.structure.reinforcement import bar_area
from dampframe.structure.steel_shapes import Shape, named_shape, steel_section, welded_name
from dampframe.study.plausible import plausible

_SIZES = [*(f"{size}mm" for size in range(5, 51)), *(f"#{size}" for size in (*range(3, 12), 14, 18)), *BAR_AREAS]
_SAME_BAR = 0.004


@dataclass(frozen=True)
class PlaneSection:
    """The study's `entries` for a bar's two ends, and the member's `factors` that give it the file's stiffness."""

    entries: tuple[Entry, Entry]
    factors: Entry
    like: tuple[float | str, ...]
    has_strength: bool = False

    @property
    def kind(self) -> str:
        return str(self.entries[0]["kind"])


def plane_section(draft: ImportedFrame, bar: Bar, shear: int, *, upright: bool, general: bool = False) -> PlaneSection:
    """`shear` is the local axis that lies in the plane. With `general`, the section's shape is not used.

    Each factor is the file's rigidity (EA, EI or G As, with its modifiers) over that of the study's section.
    """
    profile, material, modifiers = bar.profile, bar.material, bar.modifiers
    bending = 5 - shear  # the other of the local axes 2 and 3
    area = profile.area * modifiers["area"]
    shear_area = profile.shear_area[shear] * modifiers[f"shear{shear}"]
    inertia, factor = profile.inertia[bending], modifiers[f"inertia{bending}"]
    if not all(value > 0 for value in (material.modulus, area, inertia, factor)):
        raise InputError(f"its E, A or I{bending}{bending}, or a modifier of them, is not above 0; use end releases")
    if not shear_area >= 0 or (shear_area and not material.shear_modulus > 0):
        raise InputError(f"needs a shear area AS{shear} of 0 or more, and a shear modulus above 0")
    rigidities = (
        material.modulus * area,
        material.modulus * inertia * factor,
        shear_area and material.shear_modulus * shear_area,
    )
    found = None
    with suppress(InputError):  # a value that no such material has
        found = None if general else _concrete(draft, bar, shear, upright=upright) or _steel(draft, bar, shear)
    if found is None:
        entry: Entry = {"kind": "general", "modulus": material.modulus, "area": area, "inertia": inertia}
        entry |= {"shear_area": shear_area, "shear_modulus": material.shear_modulus} if shear_area else {}
        return PlaneSection(
            (entry, entry), {"stiffness_factor": factor} if factor != 1 else {}, ("general", *rigidities)
        )
    entries, own, has_strength = found
    factors: Entry = {}
    if entries[0]["kind"] == "wall":
        factors["stiffness_factor"] = 1.0  # without one it cracks
    negligible = 1e-6 if draft.exact else 1e-3
    for key, in_file, in_study in zip(
        ("area_factor", "stiffness_factor", "shear_factor"), rigidities, own, strict=True
    ):
        ratio = in_file / (material.modulus * in_study)
        if ratio and abs(ratio - 1) > negligible:
            factors[key] = ratio
    if not shear_area:
        factors["shear_deformation"] = False
    like = entries[0]["kind"], *rigidities, profile.depth, profile.width
    return PlaneSection(entries, factors, like, has_strength)


Found = tuple[tuple[Entry, Entry], tuple[float, float, float], bool]
"""Both ends' entries; their A, I and G As/E; and whether they have a strength."""


def _stress(draft: ImportedFrame, key: str, value: float) -> str:
    units = draft.model.units
    stress = plausible(key, value * units.bare_factor(Kind.STRESS))
    return f"{stress / units.display_factor(Kind.STRESS):.8g} {units.label(Kind.STRESS)}"


def _steel(draft: ImportedFrame, bar: Bar, shear: int) -> Found | None:
    profile, metre = bar.profile, 1 / draft.model.units.bare_factor(Kind.LENGTH)
    if bar.material.kind != "steel" or profile.outline not in ("I", "box") or profile.width < 0.005 * metre:
        return None
    sizes = {"depth": profile.depth, "width": profile.width, "web": profile.web, "flange": profile.flange}
    depth, width, web, flange = (size / metre for size in sizes.values())
    shape = Shape(depth, width, web, flange, box=profile.outline == "box")
    name = welded_name(shape) if shape.box else ""
    with suppress(InputError):
        if profile.catalogue and math.isclose(named_shape(profile.catalogue).depth, shape.depth, rel_tol=0.01):
            name = profile.catalogue
    is_weak = shear == 3
    section = steel_section(
        "", named_shape(name) if name else shape, yield_stress=0, axis="weak" if is_weak else "strong"
    )
    entry: Entry = {"kind": "steel"}
    entry |= {"shape": name} if name else sizes
    if is_weak:
        entry["axis"] = "weak"
    entry["modulus"] = _stress(draft, "modulus", bar.material.modulus)
    entry["yield_stress"] = _stress(draft, "yield_stress", bar.material.strength)
    shear_area = section.shear_area * section.shear_modulus / section.modulus
    return (entry, entry), (section.area * metre**2, section.inertia * metre**4, shear_area * metre**2), True


def _concrete(draft: ImportedFrame, bar: Bar, shear: int, *, upright: bool) -> Found | None:
    profile, bars = bar.profile, bar.profile.bars
    depth, width = (profile.depth, profile.width) if shear == 2 else (profile.width, profile.depth)
    if bar.material.kind != "concrete" or profile.outline != "rectangle" or min(depth, width) < 5 * draft.tolerance:
        return None
    plain: Entry = {"kind": "rc", "width": width, "depth": depth}
    metre = 1 / draft.model.units.bare_factor(Kind.LENGTH)
    if bar.kind == "wall" and depth >= 2 * width and 0.03 * metre <= width <= 3 * metre:
        plain = {"kind": "wall", "length": depth, "thickness": width}
    plain["concrete_strength"] = _stress(draft, "concrete_strength", bar.material.strength)
    plain["concrete_modulus"] = _stress(draft, "concrete_modulus", bar.material.modulus)
    area = width * depth
    own = area, width * depth**3 / 12, area / 1.2 / 2.4  # As = A/1.2, and E/G = 2 (1 + 0.2)
    try:
        if isinstance(bars, ColumnBars):
            ends = [_column_bars(draft, bars, plain, shear, upright=upright)] * 2
        elif isinstance(bars, BeamBars) and shear == 2:
            is_upside_down = round(bar.angle / 90) % 4 > 1
            side = 1 if upright == is_upside_down else -1  # the sign of the top bars' offset
            ends = [_beam_bars(draft, bars, plain, areas, side) for areas in bars.ends]
        else:
            return (plain, plain), own, False
    except InputError as error:
        draft.findings.caution(f"the bars of the sections {{}} are left out: {error}", profile.name)
        return (plain, plain), own, False
    return (ends[0], ends[1]), own, True


def _with_steel(draft: ImportedFrame, plain: Entry, steel: Material, covers: tuple[float, ...], total: float) -> Entry:
    if not all(draft.tolerance < cover < min(plain["depth"] / 4, plain["width"] / 2) for cover in covers):
        raise InputError("their cover is none, or more than a quarter of the depth")
    if not 0 < total < 0.15 * plain["depth"] * plain["width"]:
        raise InputError("they have no area, or fill more than 15% of the section")
    stresses = _stress(draft, "bar_strength", steel.strength), _stress(draft, "bar_modulus", steel.modulus)
    return plain | {"cover": min(covers), "bar_strength": stresses[0], "bar_modulus": stresses[1]}


def _beam_bars(draft: ImportedFrame, bars: BeamBars, plain: Entry, areas: tuple[float, float], side: int) -> Entry:
    if min(areas) <= 0:
        raise InputError("one face has none")
    top_cover, bottom_cover = bars.covers
    half_depth = plain["depth"] / 2
    offsets = side * (half_depth - top_cover), side * (bottom_cover - half_depth)
    layers = [{"offset": offset, "area": area} for offset, area in zip(offsets, areas, strict=True)]
    return _with_steel(draft, plain, bars.steel, bars.covers, sum(areas)) | {"layers": layers}


def _column_bars(draft: ImportedFrame, bars: ColumnBars, plain: Entry, shear: int, *, upright: bool) -> Entry:
    rows, in_face = bars.counts[shear], bars.counts[5 - shear]
    if not (min(rows, in_face) >= 2 and max(rows, in_face) <= 100):
        raise InputError("a face has fewer than 2, or more than 100")
    others = 2 * (rows + in_face) - 8  # all but the four corners
    entry = _with_steel(draft, plain, bars.steel, (bars.cover,), 4 * bars.corner_area + others * bars.area)
    corner, size = _bar_size(draft, bars.corner_area), _bar_size(draft, bars.area)

    def named(corners: int, between: int) -> str:
        counts = {size: corners + between} if corner == size else {corner: corners, size: between}
        return "+".join(f"{count}-{name}" for name, count in counts.items() if count)

    if rows == in_face and upright and bars.corner_area >= bars.area:
        entry["bars"] = named(4, others)
    else:
        reach, face = plain["depth"] / 2 - bars.cover, named(2, in_face - 2)
        entry["layers"] = [
            {"offset": reach * (1 - 2 * row / (rows - 1)), "bars": face if row in (0, rows - 1) else named(0, 2)}
            for row in range(rows)
        ]
    return entry | (_hoops(draft, bars.ties, shear) if bars.ties else {})


def _hoops(draft: ImportedFrame, ties: Ties, shear: int) -> Entry:
    spacing = ties.spacing / draft.tolerance  # in mm, since the tolerance is 1 mm
    with suppress(InputError):
        if 20 <= spacing <= 1000 and 2 <= ties.legs[shear] < 100:
            hoops = f"{ties.legs[shear]}-{_bar_size(draft, ties.area)}@{spacing:.4g}mm"
            return {"hoops": hoops, "hoop_strength": _stress(draft, "hoop_strength", ties.strength)}
    draft.findings.note("Ties whose size, spacing or strength is out of range are left out; give `hoops`.")
    return {}


def _bar_size(draft: ImportedFrame, area: float) -> str:
    """The usual name of a bar with this area, or else its diameter."""
    area *= draft.model.units.bare_factor(Kind.AREA)
    if not 5e-6 < area < 7e-3:
        raise InputError("a bar is thinner than 3 mm, or thicker than 90 mm")
    nearest = min(_SIZES, key=lambda size: abs(bar_area(size) - area))
    is_near = abs(bar_area(nearest) / area - 1) < _SAME_BAR
    return nearest if is_near else f"{2e3 * math.sqrt(area / math.pi):.4g}mm"
