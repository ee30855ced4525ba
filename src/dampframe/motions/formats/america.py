"""The files of CSMIP (V1, V2), COSMOS (V1c, V2c) and the USGS (SMC)."""

import re

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.motions.formats.contents import (
    MAY_DRIFT,
    NUMBER,
    UNIT,
    Channel,
    Contents,
    NotARecordError,
    header_number,
    is_vertical,
    refuse_other_motion,
)
from dampframe.motions.formats.numbers import is_numeric, read_rows

_CSMIP_BLOCK = re.compile(rf"(?i)\s*(\d+) points of (accel|veloc|displ)\w* data equally spaced at\s*({NUMBER})(.*)")
_CSMIP_RAW_BLOCK = re.compile(rf"(?i)\s*(\d+) (accel)erogram points at\s*({NUMBER}) *pts/sec(.*)")
_SPECTRA = r"(?i)\W*(response (and fourier amplitude )?|fourier amplitude )spectr"
_COSMOS_BLOCK = re.compile(r"(?i)\s*(\d+) +([a-z. ]+?) +pts,.*units *= *([^(,]*?) *(?:[(,]|format|$)")
_COSMOS_STEP_IN_MS = 61
_SMC_NULL = r"(?i)0?\.170*[ED]\+?39|1\.70*[ED]\+?38"


def _field_width(line: str) -> int:
    match = re.search(r"(?i)\(\d*[fegi]([1-9]\d?)[.)]", line)
    return int(match[1]) if match else 10


def _text_lines(lines: list[str]) -> list[int]:
    return [index for index, line in enumerate(lines) if line.strip() and not is_numeric(line)]


def read_csmip(lines: list[str]) -> Contents | None:
    """A V2 file states its step, and a V1 file its rate. The spectra of a V3 or V3c file are no record."""
    heading = next(
        (pattern for pattern in (_CSMIP_BLOCK, _CSMIP_RAW_BLOCK) if any(map(pattern.match, lines[:120]))), None
    )
    if heading is None:
        title = next((line for line in lines[:5] if line.strip()), "")
        if re.match(_SPECTRA, title) and any(re.search(r"(?i)\bchan\b", line) for line in lines[:30]):
            raise NotARecordError("holds spectra, not a history of acceleration; give the record's V2 file")
        return None
    is_raw = heading is _CSMIP_RAW_BLOCK
    text = _text_lines(lines)
    ends = [index for index in text if heading.match(lines[index]) or lines[index].lstrip().startswith("/&")]
    channels, label = [], ""
    for index in text:
        if name := re.match(r"(?i)\s*chan\s*\d+:\s*(\S+(?: deg)?)", lines[index]):
            label = name[1]
        block = heading.match(lines[index])
        if block and block[2].lower() == "accel":
            stop = next((end for end in ends if end > index), None)
            rows = read_rows(lines, index + 1, stop, field_width=_field_width(block[4]))
            values = rows.counted(header_number(block[1], "count", index), index)
            unit = re.search(rf"\b{UNIT}", block[4].lower())
            timing = header_number(block[3], "sampling rate" if is_raw else "time step", index)
            step = 1 / timing if is_raw else timing
            channels.append(Channel(values, label, unit[0] if unit else None, step, vertical=is_vertical(label)))
    if not channels:
        raise NotARecordError("holds velocity or displacement, but no acceleration; give the whole V2 file")
    if is_raw:
        return Contents("CSMIP V1", tuple(channels), warnings=(MAY_DRIFT,))
    return Contents("CSMIP V2", tuple(channels))


def read_cosmos(lines: list[str]) -> Contents | None:
    if not any(re.search(r"(?i)\(Format v0?1\.\d+ with", line) for line in lines[:5]):
        return None
    text = _text_lines(lines)
    channels, label, step, other = [], "", None, None
    for index, following in zip(text, [*text[1:], len(lines)], strict=True):
        line = lines[index]
        if name := re.match(r"(?i)\s*Sta Chan[^:]*:\s*([^(]*)|\|<SCNL>\w*\.(\w+)", line):
            label = (name[1] or name[2] or "").strip() if name[1] or label.lower() in ("", "other") else label
        if re.search(r"(?i)real-header values follow", line):
            reals = read_rows(lines, index + 1, following, field_width=_field_width(line)).values
            known = len(reals) > _COSMOS_STEP_IN_MS and reals[_COSMOS_STEP_IN_MS] > 0
            step = float(reals[_COSMOS_STEP_IN_MS]) / 1000 if known else None
        if not (block := _COSMOS_BLOCK.match(line[:200])):
            continue
        if "accel" not in block[2].lower():
            other = index
            continue
        if "count" in block[3].lower():
            raise NotARecordError(f"line {index + 1}: holds raw counts; give the corrected record, the V2c file")
        stop = next((end for end in text if end > index and re.match(r"(?i)\s*end-of-data", lines[end])), None)
        rows = read_rows(lines, index + 1, stop, field_width=_field_width(line))
        values = rows.counted(header_number(block[1], "count", index), index)
        unit = block[3].strip(" .").lower()
        channels.append(Channel(values, label, unit or None, step, vertical=is_vertical(label)))
    if not channels:
        refuse_other_motion(lines[other or 0], other or 0)
        raise InputError("has a COSMOS header but no line like '42000 acceleration pts'; get the file again")
    if any(re.match(r"(?i)\W*(uncorrected|raw) accel", line) for line in lines[:5]):
        return Contents("COSMOS V1c", tuple(channels), warnings=(MAY_DRIFT,))
    return Contents("COSMOS V2c", tuple(channels))


def read_smc(lines: list[str]) -> Contents | None:
    kind = r"(?i)\s*\d (UNKNOWN|(UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER AMP)"
    top = next((index for index, line in enumerate(lines[:5]) if re.match(kind, line)), None)
    if top is None:
        return None
    refuse_other_motion(lines[top], top)
    integers = read_rows(lines, top + 11, top + 17, field_width=10).counted(48, top + 11)
    reals_only = [re.sub(_SMC_NULL, " 0.0", line) for line in lines[: top + 27]]
    reals = read_rows(reals_only, top + 17, field_width=15).counted(50, top + 17)
    start = top + 27
    while start < len(lines) and lines[start].lstrip().startswith("|"):
        start += 1
    rows = read_rows(lines, start, field_width=10)
    count = header_number(f"{integers[16]:.0f}", "count", top + 13)
    component = re.search(r"(?i)component\s*=\s*(\S+)", lines[top + 5])
    label = component[1] if component else ""
    vertical = is_vertical(label) or integers[12] in (0, 180)
    if reals[1] > 0:
        channel = Channel(rows.counted(count, top + 13), label, "cm/s2", 1 / float(reals[1]), vertical=vertical)
        is_raw = "UNCORRECTED" in lines[top].upper()
        return Contents("USGS SMC", (channel,), warnings=(MAY_DRIFT,) if is_raw else ())
    # A file of the archive may carry one row of pairs more than it promises. Pairs have their own times, so it is kept.
    surplus = len(rows.values) - count
    values = rows.values if surplus == rows.widths[-1] else rows.counted(count, top + 13)
    times = values[::2]
    rises = len(times) > 1 and not np.any(np.diff(times) < 0) and times[-1] != times[0]
    if len(values) % 2 or not rises:
        raise InputError(f"line {top + 18}: gives no sampling rate, and the values are not pairs with rising times")
    notes = (f"the header promises {count:.0f} values and {len(values)} were read",) if len(values) > count else ()
    return Contents("USGS SMC", (Channel(values[1::2], label, "cm/s2", None, times, vertical),), notes, (MAY_DRIFT,))
