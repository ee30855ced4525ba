"""Tested RC columns, as the PEER Structural Performance Database describes them, and their models."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from dampframe.assessment.fitting.cyclic_test import sound_length
from dampframe.basics.errors import quietly
from dampframe.basics.units import SYSTEMS
from dampframe.jobs import Runner
from dampframe.motions.cyclic_tests import CyclicTest
from dampframe.study.loader import Study, study_from_dict
from dampframe.workflows.project import opened
from dampframe.workflows.pushover.replay import Replay, replay

FOLDER = "lab_tests/columns"
FLEXURAL = (1, 2, 5, 8, 10, 12, 13, 20, 25, 48, 50, 88, 90, 92, 94, 96, 104, 105, 108)
_STEPS = 30


@dataclass(frozen=True, eq=False)
class Specimen:
    """A square column as its equivalent cantilever. `keys` are the database's, in mm, kN and MPa."""

    keys: dict[str, Any]

    @classmethod
    def read(cls, path: Path) -> "Specimen":
        return cls(json.loads(path.read_text(encoding="utf-8")))

    @property
    def test(self) -> CyclicTest:
        """Its whole cycles before it lost a fifth of its strength. The force is the shear less P-delta."""
        data = self.keys["data"]  # in mm and kN
        moved = np.array(data["disp"]) / 1e3
        force = np.array(data["force"]) * 1e3
        sound = sound_length(moved, force)
        return CyclicTest(self.keys["Name"], moved[:sound], force[:sound], None, SYSTEMS["kN-mm"])

    def study(self, member: dict[str, Any]) -> Study:
        """With these keys of a `member`. All else that the database does not give takes its default."""
        keys = self.keys
        height = keys["L_Inflection"]
        clear_cover, hoop_diameter, spacing = keys["cc_per"], keys["dtb_rcs"], keys["s_rcs"]
        core = keys["Width"] - 2 * clear_cover - hoop_diameter
        legs = 2 * keys["nsl"]  # of both directions, which gives the ratio by volume
        section = {
            "kind": "rc",
            "width": keys["Width"],
            "depth": keys["Depth"],
            "cover": clear_cover + hoop_diameter + keys["dlb"] / 2,
            "bars": f"{keys['nlb']:g}-{keys['dlb']:g}mm",
            "concrete_strength": f"{keys['fpc']} MPa",
            "bar_strength": f"{keys['fyl']} MPa",
            "hoop_strength": f"{keys['fyt']} MPa",
            "hoop_spacing": spacing,
            "hoop_ratio": legs * math.pi * hoop_diameter**2 / 4 / (core * spacing),
        }
        foot = {"name": "foot", "x": 0, "y": 0, "fixed": ["x", "y", "rotation"]}
        frame = {
            "joints": [foot, {"name": "head", "x": 0, "y": height, "load": keys["AxLoad"]}],
            "members": [{"start": "foot", "end": "head", "section": "column", **member}],
        }
        return study_from_dict(
            {
                "format": 1,
                "units": "kN-mm",
                "building": {"story_heights": [height], "floor_masses": "1 t", "floor_weights": keys["AxLoad"]},
                "sections": {"column": section},
                "frames": [frame],
                "analysis": {"p_delta": True},
                "pushover": {"steps": _STEPS},
            }
        )

    def replay(self, member: dict[str, Any], runner: Runner) -> Replay:
        with quietly(), opened(self.study(member), runner) as project:
            return replay(project, self.test, np.ones(1))
