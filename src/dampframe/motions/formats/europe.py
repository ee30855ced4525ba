"""The ASCII files of ESM and ITACA, and ITACA's older `.cor.acc`."""

import re

from dampframe.motions.formats.contents import (
    MAY_DRIFT,
    UNIT,
    Channel,
    Contents,
    field_number,
    header_fields,
    is_vertical,
    refuse_other_motion,
)
from dampframe.motions.formats.numbers import looks_like_data, read_rows

_FIELD = r"\s*([A-Za-z][^:]{0,80}):(.*)"


def read_esm(lines: list[str]) -> Contents | None:
    fields = header_fields(lines, _FIELD)
    if len(fields.keys() & {"sampling_interval_s", "ndata", "stream", "event_name", "station_code"}) < 3:
        return None
    refuse_other_motion(*fields.get("data_type", ("", 0)))
    step = field_number(fields, "sampling_interval_s")
    values = read_rows(lines, _data_start(lines, fields)).counted(field_number(fields, "ndata"), fields["ndata"][1])
    stream, unit = (fields.get(key, ("", 0))[0] for key in ("stream", "units"))
    channel = Channel(values, stream, unit.lower() or None, step, vertical=is_vertical(stream))
    is_raw = fields.get("processing", ("", 0))[0].lower().startswith(("none", "unprocessed"))
    return Contents("ESM/ITACA", (channel,), warnings=(MAY_DRIFT,) if is_raw else ())


def read_itaca(lines: list[str]) -> Contents | None:
    fields = header_fields(lines, _FIELD)
    if not {"time increment (s)", "number of data", "orientation"} <= fields.keys():
        return None
    start = _data_start(lines, fields)
    unit = None
    for index in range(start):
        if match := re.match(r"(?i)\s*\w+ time series in (.*)", lines[index]):
            refuse_other_motion(lines[index], index)
            unit = re.match(UNIT, match[1].lower())
    rows = read_rows(lines, start, field_width=14)
    values = rows.counted(field_number(fields, "number of data"), fields["number of data"][1])
    label, step = fields["orientation"][0], field_number(fields, "time increment (s)")
    channel = Channel(values, label, unit[0] if unit else None, step, vertical=is_vertical(label))
    return Contents("ITACA (old)", (channel,))


def _data_start(lines: list[str], fields: dict[str, tuple[str, int]]) -> int:
    after = max(index for _, index in fields.values()) + 1
    return next((index for index in range(after, len(lines)) if looks_like_data(lines[index])), after)
