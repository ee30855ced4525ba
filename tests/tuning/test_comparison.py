from dampframe.tuning.demands import _growth


def test_growth_has_no_value_where_there_was_no_force_or_no_member():
    before = {"loaded": 2e5, "leaning": 3e-14, "removed": 1e5}
    after = {"loaded": 3e5, "leaning": 9e-14, "added": 1e5}
    assert _growth(before, after) == {"loaded": 1.5}
    assert _growth({}, after) == {}
