"""How `[[frames.infills]]` become the infills of a regular frame."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import product

from dampframe.basics.errors import InputError
from dampframe.structure import infills, prism_strut, short_columns
from dampframe.structure.building import Floors
from dampframe.structure.infills import Face, Infill, Masonry, Panel, SolidStrut
from dampframe.structure.laws import Strut
from dampframe.structure.layout import GridFrame
from dampframe.study.infill_group import InfillGroup as InfillGroup
from dampframe.study.overrides import Merged, at_key, chosen, merge

# Outside these ranges a value was most likely typed in another unit than the study's.
_RANGES = {"thickness": (0.02, 1.5), "compressive_strength": (0.2e6, 60e6), "vertical_stress": (1e3, 5e6)}
_RANGES |= dict.fromkeys(("sliding_strength", "diagonal_strength"), (0.01e6, 5e6))
_RANGES |= dict.fromkeys(("modulus", "horizontal_modulus", "shear_modulus"), (50e6, 50e9))
_NEEDED_KEYS = {
    "italian": ("thickness", "modulus", "sliding_strength", "compressive_strength", "diagonal_strength"),
    "fema273": ("thickness", "modulus", "sliding_strength"),
    "prism": ("thickness", "compressive_strength"),
}
_HOLLOW_CLAY, _SOLID_BRICK = 10e3, 18e3  # unit weights
_UNIT_WEIGHTS = (2e3, 40e3)
_FACE_STRENGTHS = (50.0, 200e3)
_LOWEST_WALL = 0.1  # of the clear height


def frame_infills(list_key: str, groups: Sequence[InfillGroup], frame: GridFrame, floors: Floors) -> tuple[Infill, ...]:
    """The infills that the entries put into the frame, from the bottom up."""
    in_force: dict[tuple[int, int], Merged[InfillGroup]] = {}
    for number, group in enumerate(groups, 1):
        key = f"{list_key}[{number}]"
        stories = chosen(group.stories, f"{key}.stories", len(floors.story_heights))
        named = list(product(stories, chosen(group.bays, f"{key}.bays", len(frame.bays))))
        places = [place for place in named if _is_framed(frame, *place)]
        if not group.omit and (not places or (group.stories and group.bays and places != named)):
            story, bay = next(place for place in named if place not in places)
            raise InputError(
                f"{key}: story {story}, bay {bay} lacks a column or the beam above, and an infill needs all three; "
                "name other `stories` or `bays`"
            )
        if group.opening is not None and group.opening_size:
            raise InputError(f"{key}: give `opening` or `opening_size`, not both")
        if group.opening is not None or group.opening_size:  # either replaces the other of an earlier entry
            group = group.model_copy(update={"opening": group.opening, "opening_size": group.opening_size})
        merge(in_force, places, group, key)
    return tuple(_walls(in_force, frame, floors))


def _is_framed(frame: GridFrame, story: int, bay: int) -> bool:
    return (story, bay) in frame.columns and (story, bay + 1) in frame.columns and (story, bay) in frame.beams


def _walls(in_force: dict[tuple[int, int], Merged[InfillGroup]], frame: GridFrame, floors: Floors) -> Iterator[Infill]:
    for (story, bay), merged in sorted(in_force.items()):
        if not merged.table.omit:
            with at_key(merged.key):
                yield _infill(merged.table, frame, story, bay, floors.story_heights[story - 1])


def _infill(group: InfillGroup, frame: GridFrame, story: int, bay: int, height: float) -> Infill:
    clear, masonry = _panel(frame, story, bay, height), _masonry(group)
    free_height = _free_height(group, clear)
    panel = short_columns.infill_panel(clear, free_height)
    solid, law = _strut(group, panel, masonry)
    opening = _opening(group, panel)
    law = infills.with_opening(law, opening)
    if free_height:
        columns = [frame.columns[story, line].section for line in (bay, bay + 1)]
        law = short_columns.in_series(law, clear, free_height, columns)
    bounds = group.bounds or infills.BOUNDS
    has_bounds = (group.strut == "prism" or group.bounds) and bounds != (1, 1)
    left, right = (f"line {line}" for line in (bay, bay + 1))
    corners = (
        f"floor {story - 1}, {left}",
        f"floor {story - 1}, {right}",
        f"floor {story}, {left}",
        f"floor {story}, {right}",
    )
    return Infill(
        name=f"frame {frame.name}, story {story}, bay {bay}, infill",
        story=story,
        bay=bay,
        corners=corners,
        law=law,
        panel=replace(clear, height=panel.height),
        thickness=masonry.thickness,
        solid=solid,
        rule=group.strut,
        opening=opening,
        column_share=group.column_share,
        free_height=free_height,
        bounds=bounds if has_bounds else None,
        upper_strength=bounds[1] * infills.opening_factor(opening) * _likely_strength(solid, panel, masonry),
        contact_length=infills.contact_length(panel, masonry.thickness, masonry.modulus),
        face=_face(group, masonry),
    )


def _strut(group: InfillGroup, panel: Panel, masonry: Masonry) -> tuple[SolidStrut, Strut]:
    """That of the infill without its opening."""
    if group.strut == "prism":
        solid = prism_strut.prism_strut(panel, masonry)
    elif group.strut == "fema273":
        solid = infills.fema273_strut(panel, masonry.thickness, masonry.modulus, masonry.sliding_strength)
    else:
        solid = infills.italian_strut(panel, masonry)
        if (group.modulus or group.horizontal_modulus or group.shear_modulus) and not group.drifts:
            solid = infills.with_elastic_stiffness(solid, panel, masonry)
    if group.strength:
        solid = _typed(solid, group.strength, panel, masonry.thickness)
    if group.strut == "prism":
        return solid, prism_strut.prism_law(panel, masonry, solid, group.residual or prism_strut.RESIDUAL_SHARE)
    drifts, residual = _rising(group.drifts or infills.DRIFTS), group.residual or infills.RESIDUAL_SHARE
    law = infills.strut_law(panel, solid, drifts, residual, group.strut)
    if law.envelope[1][0] <= law.envelope[0][0] / infills.CRACKING_SHARE:
        raise InputError("`drifts`: the peak must come after 1.25 times the drift at cracking; raise the second value")
    return solid, law


def _likely_strength(solid: SolidStrut, panel: Panel, masonry: Masonry) -> float:
    """Horizontal. A rule that is too weak would spare the columns, so none counts for less than the prism's."""
    floor = 0.0 if solid.mode == "typed" else prism_strut.prism_strut(panel, masonry).strength
    return max(solid.strength, floor) * panel.lever


def _free_height(group: InfillGroup, clear: Panel) -> float:
    if group.height is None or math.isclose(group.height, clear.height, rel_tol=1e-3):
        return 0.0
    if not _LOWEST_WALL * clear.height <= group.height < clear.height:
        raise InputError(
            f"`height` is {group.height:g} m, where the beams leave {clear.height:.4g} m; check its unit. Remove it "
            "for an infill up to the beam, and leave out an infill below a tenth of that with `omit = true`"
        )
    return clear.height - group.height


def _face(group: InfillGroup, masonry: Masonry) -> Face:
    weight = group.weight or masonry.thickness * (_HOLLOW_CLAY if group.masonry else _SOLID_BRICK)
    if not _UNIT_WEIGHTS[0] <= weight / masonry.thickness <= _UNIT_WEIGHTS[1]:
        raise InputError(
            f"`weight` is {weight / 1e3:.4g} kPa, which no infill of this thickness has; write the weight per area of "
            'the infill with its unit, like "1.5 kPa"'
        )
    strength = group.out_of_plane_strength
    if strength and not _FACE_STRENGTHS[0] <= strength <= _FACE_STRENGTHS[1]:
        raise InputError(
            f"`out_of_plane_strength` is {strength / 1e3:.4g} kPa, which no infill has; write the pressure with its "
            'unit, like "4 kPa"'
        )
    return Face(weight, masonry.compressive_strength, group.leaves, strength)


def _panel(frame: GridFrame, story: int, bay: int, height: float) -> Panel:
    columns = [frame.columns[story, line].section for line in (bay, bay + 1)]
    beams = [beam.section for floor in (story - 1, story) if (beam := frame.beams.get((floor, bay)))]
    width = frame.bays[bay - 1]
    panel = Panel(
        width,
        height,
        length=width - sum(section.depth for section in columns) / 2,
        height=height - sum(section.depth for section in beams) / 2,
        column_rigidity=sum(section.modulus * section.inertia for section in columns) / 2,
    )
    if min(panel.length, panel.height) <= 0:
        raise InputError(
            f"the columns and beams leave no room for an infill in story {story}, bay {bay}; check their sizes"
        )
    return panel


def _masonry(group: InfillGroup) -> Masonry:
    typed = {each.name: value for each in fields(Masonry) if (value := getattr(group, each.name))}
    for key, value in typed.items():
        if not _RANGES[key][0] <= value <= _RANGES[key][1]:
            shown, like = (f"{value:g} m", "120 mm") if key == "thickness" else (f"{value / 1e6:.4g} MPa", "1.5 MPa")
            raise InputError(
                f"`{key}` is {shown}, which no masonry has; a bare number is in the study's units, so write it with "
                f'its own, like "{like}"'
            )
    needed = _NEEDED_KEYS[group.strut]
    idle = [key for key in typed if key not in (*needed, "modulus", "compressive_strength")]
    idle += ["drifts"] * bool(group.drifts and group.strut == "prism")
    if idle and group.strut != "italian":
        raise InputError(f'`{idle[0]}` has no effect with strut = "{group.strut}"; remove it')
    if group.masonry:
        named = infills.MASONRIES[group.masonry]
        factor = typed.get("modulus", named.modulus) / named.modulus
        moduli = {key: factor * getattr(named, key) for key in ("horizontal_modulus", "shear_modulus")}
        return replace(named, **moduli | typed)
    if missing := [f"`{key}`" for key in needed if key not in typed]:
        other = "" if group.strut == "prism" else '; strut = "prism" needs only `thickness` and `compressive_strength`'
        raise InputError(f'give `masonry` ("weak", "medium" or "strong"), or type {", ".join(missing)}{other}')
    modulus = typed.get("modulus") or infills.MODULUS_PER_STRENGTH * typed["compressive_strength"]
    isotropic = {"modulus": modulus, "horizontal_modulus": modulus, "shear_modulus": 0.4 * modulus}
    strengths = {"compressive_strength": modulus / infills.MODULUS_PER_STRENGTH}
    return Masonry(**{"sliding_strength": 0.0, "diagonal_strength": 0.0} | strengths | isotropic | typed)


def _typed(solid: SolidStrut, strength: float, panel: Panel, thickness: float) -> SolidStrut:
    stress = strength / (panel.length * thickness)
    if not _RANGES["sliding_strength"][0] <= stress <= _RANGES["sliding_strength"][1]:
        raise InputError(
            f"`strength` is a shear stress of {stress / 1e6:.3g} MPa, which no masonry has; write it with its unit, "
            'like "200 kN"'
        )
    return replace(solid, strength=strength / panel.lever, mode="typed")


def _opening(group: InfillGroup, panel: Panel) -> float:
    opening = group.opening or 0.0
    if group.opening_size:
        width, height = group.opening_size
        if width >= panel.length or height > panel.height:
            raise InputError(
                f"`opening_size` is {width:g} by {height:g} m, in a panel of {panel.length:.3g} by {panel.height:.3g} "
                "m; check its unit. For an infill that stops below the beam, give `height`"
            )
        opening = width * height / (panel.length * panel.height)
    if opening >= infills.WIDEST_OPENING:
        raise InputError(
            f"the opening takes {opening:.0%} of the infill, and from {infills.WIDEST_OPENING:.0%} on no strut forms; "
            "leave this bay open with `omit = true`"
        )
    return opening


def _rising(drifts: tuple[float, float, float]) -> tuple[float, float, float]:
    if not drifts[0] < drifts[1] < drifts[2] < 0.1:
        raise InputError("`drifts` must rise and stay below 10%; write them like ['0.18%', '0.46%', '1.88%']")
    return drifts
