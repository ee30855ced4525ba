"""A record as the text of a file that states its own unit and step."""

from dampframe.basics.units import GRAVITY
from dampframe.motions.record import Record


def at2_text(record: Record) -> str:
    """PEER's AT2 layout, which most programs read: four lines of header, then five values a line, in g."""
    values = [f"{value:15.7E}" for value in record.acceleration / GRAVITY + 0.0]
    header = [
        "GROUND MOTION WRITTEN BY DAMPFRAME",
        " ".join("; ".join(record.notes).replace(",", ";").split()),
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {len(values)}, DT= {record.dt:.10f}".rstrip("0") + " SEC",
    ]
    rows = ["".join(values[at : at + 5]) for at in range(0, len(values), 5)]
    return "\n".join(header + rows) + "\n"
