import numpy as np
import pytest
from refined_studies import open_study

from dampframe.jobs import Runner
from dampframe.motions.synthesis import synthesize
from dampframe.workflows.own_motions import own_motions

SPECTRA = [
    {"code": "ec8", "ground_type": "C", "a_g": "0.3 g"},
    {"code": "gb50011", "intensity": 8, "level": "rare", "group": 1, "site_class": "II"},
    {"code": "is1893", "zone": "V", "soil_type": "medium"},
    {"code": "table", "periods": [0, 0.2, 0.6, 1, 2], "accelerations": [4, 10, 10, 6, 3], "units": "m/s2"},
]


@pytest.mark.parametrize("table", SPECTRA, ids=lambda table: table["code"])
def test_the_motions_of_each_kind_of_spectrum_come_back_whole_from_worker_and_cache(table, tmp_path):
    spectrum = open_study({"hazard.spectrum": table}).spec.hazard.spectrum.spectrum()
    expected, reused = synthesize(spectrum, 2001), []
    for _ in range(2):
        with Runner(jobs=1, cache=tmp_path, progress=lambda each: reused.append(each.reused)) as runner:
            (motion,) = own_motions(spectrum, 1, runner)
        assert (motion.name, motion.dt, motion.notes) == (expected.name, expected.dt, expected.notes)
        np.testing.assert_allclose(motion.acceleration, expected.acceleration, atol=1e-6)
    assert (reused[0], reused[-1]) == (0, 1)
