import tomllib
import warnings
from pathlib import Path

import numpy as np
import pytest

from dampframe import DampframeWarning, InputError, load_study, study_from_dict
from dampframe.study.structure import layout_of

STUDY = """format = 1
units = "kN-m"
[building]
story_heights = [3.5, 3.0]
floor_masses = "100 t"
[shear_model]
stiffness = [5e4, 4e4]
"""
LAST = "[5e4, 4e4]\n"


def added(text):
    return LAST, f"{LAST}{text}\n"


FAULTS = {
    "missing": ('units = "kN-m"\n', "", "units: is missing; add it"),
    "missing in a table": ("story_heights = [3.5, 3.0]", "stories = 2", "building.story_heights: is missing"),
    "misspelt key": ("floor_masses", "floor_mases", "building.floor_mases: unknown key; did you mean 'floor_masses'?"),
    "misspelt table": (*added("[dampng]"), "dampng: unknown key; did you mean 'damping'?"),
    "misplaced key": (*added("p_delta = true"), "shear_model.p_delta: unknown key; expected one of: stiffness,"),
    "misspelt value": ("kN-m", "kN m", "units: unknown value 'kN m'; did you mean 'kN-m'?"),
    "misspelt method": (*added('[design]\nmethod = "Energy"'), "design.method: unknown value 'Energy'; did you"),
    "no method": (*added("[design]\ndrift_limit = 0.01"), "design.method: is missing"),
    "quoted choice": (*added('[hazard.spectrum]\ncode = "japan"\nsoil_type = "2"'), "soil_type: must be 1, 2, 3 or"),
    "wrong unit": ("100 t", "100 kN", "building.floor_masses: 'kN' is not a unit of mass"),
    "wrong unit in a list": ("4e4", '"4 kN"', "shear_model.stiffness[2]: 'kN' is not a unit of force per length"),
    "negative": ("3.0", "-3.0", "building.story_heights[2]: must be greater than 0"),
    "not finite": ("4e4", "nan", "shear_model.stiffness[2]: expected a finite"),
    "per cent": (*added("[damping]\nratio = 5"), "damping.ratio: 5 is 500%; for 5% write '5%' or 0.05"),
    "unequal lists": ("4e4]", "4e4, 3e4]", "shear_model.stiffness: has 3 values for 2 stories"),
    "no list": ("[3.5, 3.0]", "3.5", "building: does not say how many stories"),
    "too many stories": ("[3.5, 3.0]", "3.5\nstories = 100000", "more than the limit"),
    "short pair": (*added('[[records]]\nfile = "a"\ntrim = [1]'), "records[1].trim: has too few values"),
    "value for a list": (*added("[damping]\nmodes = 1"), "damping.modes: expected a list in square brackets"),
    "single brackets": (*added('[records]\nfile = "a"'), "records: expected a list of tables; head each with double"),
    "double brackets": (*added("[[damping]]"), "damping: expected a table"),
    "quoted flag": (*added('[analysis]\np_delta = "yes"'), "analysis.p_delta: expected true or false"),
    "quoted format": ("format = 1", 'format = "1"', "format: must be 1; write a number without quotes"),
    "newer format": ("format = 1", "format = 2\nnew = 1", "format: 2 needs a newer dampframe"),
    "unit unquoted": ('"100 t"', "100 t", 'in quotes, like "30 MPa"\n  floor_masses = 100 t'),
    "text unquoted": ('"kN-m"', "kN-m", "(at line 2, column 9); put text in quotes"),
    "a comment is no clue": ('"kN-m"', "kN-m # the “usual”", "put text in quotes"),
    "curly quotes": ('"kN-m"', "“kN-m”", "use straight quotes"),
    "decimal comma": ('"100 t"', "100,5", "use a point for decimals"),
    "thousands": ("5e4", "50,000", "no comma for thousands"),
    "no zero": ("3.0", ".5", "put a zero before the point"),
    "capital": (*added("[analysis]\np_delta = True"), "true and false in lower case"),
    "backslashes": (*added('[[records]]\nfile = "C:\\Users\\a.at2"'), "forward slashes"),
    "no-break space": ("units = ", "units\u00a0= ", "no-break"),
    "fence": ("format", "```toml\nformat", "remove the ``` fences"),
    "colon": ("stiffness =", "stiffness:", "put = between a key and its value"),
    "key twice": (*added("stiffness = 5e4"), "given twice"),
    "table twice": (*added("[building]"), "given twice"),
    "no comma": ("5e4,", "5e4", "a comma or a closing bracket is missing"),
    "never closed": ("4e4]", "4e4", "not closed"),
    "endless number": ("4e4", "9" * 5000, "is not valid TOML"),
}


@pytest.mark.parametrize(("old", "new", "message"), FAULTS.values(), ids=FAULTS)
def test_a_fault_is_named_with_its_file_and_remedy(cli, old, new, message):
    assert STUDY.count(old) == 1
    Path("my.toml").write_text(STUDY.replace(old, new), "utf-8")
    done = cli("design", "my.toml", "--json")
    assert (done.code, done.out) == (2, "")
    assert done.err.startswith("error: my.toml: ")
    assert message in done.err


def test_all_faults_are_shown_at_once(cli):
    Path("my.toml").write_text(STUDY.replace("100 t", "100 m").replace("stiffness", "stifness") + "[damping]\nratio=5")
    done = cli("design", "my.toml")
    head, *faults = done.err.splitlines()
    assert (done.code, head) == (2, "error: my.toml: 4 faults")
    keys = [fault.split(":")[0].strip() for fault in faults]
    assert keys == ["building.floor_masses", "shear_model.stiffness", "shear_model.stifness", "damping.ratio"]


@pytest.mark.parametrize(("name", "message"), [("none.toml", "cannot be read"), (".", "is a folder")])
def test_a_wrong_path(cli, name, message):
    done = cli("design", name)
    assert done.code == 2
    assert done.err.startswith(f"error: {name}: {message}")


@pytest.fixture
def study(tmp_path):
    (tmp_path / "my.toml").write_text(STUDY + '[[records]]\nfile = "motions\\\\a.at2"\n')
    return load_study(tmp_path / "my.toml")


def test_values_are_in_si_by_story_and_paths_start_at_the_study(study, tmp_path):
    assert (study.spec.building.floor_masses, study.spec.shear_model.stiffness) == ((1e5, 1e5), (5e7, 4e7))
    assert (study.spec.records[0].file, study.title) == (tmp_path / "motions/a.at2", "my")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_is_the_same_study(study, encoding):
    study.path.write_bytes(study.path.read_text().replace("\n", "\r\n").encode(encoding))
    assert load_study(study.path).spec == study.spec


def test_with_values_changes_a_copy(study):
    changed = study.with_values({"shear_model.stiffness[2]": "30 kN/mm", "damping.ratio": "2%", "records[1]": None})
    assert changed.spec.shear_model.stiffness == pytest.approx((5e7, 3e7))
    assert (changed.spec.damping.ratio, changed.spec.records, changed.path) == (0.02, (), study.path)
    assert study.data == load_study(study.path).data
    assert changed.with_values({"damping.ratio": None}).spec.damping.ratio == 0.05
    assert study.with_values({"design.drift_limit": None}).data == study.data


def test_a_script_may_give_arrays_and_tuples(study):
    building = {"story_heights": np.array([3.5, 3.0]), "floor_masses": (np.int64(100), np.float32(100))}
    same = study_from_dict({**study.data, "building": building}, study.path)
    assert same.spec == study.spec
    changed = same.with_values({"building.floor_masses[1]": 90, "pushover.steps": np.arange(100)[50]})
    assert (changed.spec.building.floor_masses, changed.spec.pushover.steps) == ((9e4, 1e5), 50)


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ("records[0].scale", "no item 0 here; lists count from 1"),
        ("records[2].scale", "no item 2"),
        ("records.scale", r"like 'frames\[1\].count'"),
        ("damping.ration", "did you mean 'ratio'"),
        ("", "is empty"),
    ],
)
def test_with_values_refuses_a_key_that_is_not_there(study, key, message):
    with pytest.raises(InputError, match=f"my.toml: .*{message}"):
        study.with_values({key: 0.5})


@pytest.mark.parametrize(
    ("table", "key"),
    [
        ("[checks]\ndrift_limit = [0.01, 0.75]", "checks.drift_limit"),
        ("[checks]\nresidual_drift_limit = 0.75", "checks.residual_drift_limit"),
        ("[[hazard.levels]]\nname = 'rare'\ndrift_limit = 0.75", r"hazard.levels\[1\].drift_limit"),
        ("[design]\nmethod = 'energy'\nstiffness_ratio = 5\ndrift_limit = 0.75", "design.drift_limit"),
    ],
)
def test_a_drift_limit_that_lacks_its_per_cent_sign_is_pointed_out(table, key):
    with pytest.warns(DampframeWarning, match=f"{key}: 0.75 is 75%.*write '0.75%'"):
        layout_of(study_from_dict(tomllib.loads(STUDY + table)))
    with warnings.catch_warnings(action="error"):
        layout_of(study_from_dict(tomllib.loads(STUDY + table.replace("0.75", "'0.75%'"))))
