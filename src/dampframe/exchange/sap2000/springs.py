"""The springs along frames and over areas."""

from dampframe.basics.errors import InputError
from dampframe.exchange.sap2000 import tables
from dampframe.exchange.sap2000.source import Sap2000Source
from dampframe.exchange.sap2000.text import Sap2000Row
from dampframe.exchange.spatial import soil
from dampframe.exchange.spatial.model import SpatialModel


def read_springs(source: Sap2000Source, model: SpatialModel) -> None:
    def on_frame(row: Sap2000Row) -> None:
        source.need(tables.FRAMES, "Frame", row.text("Frame"))
        if bar := model.bars.get(row.get("Frame")):
            model.beddings.append(soil.on_bar(row, bar, _stiffness(source, row)))

    def on_area(row: Sap2000Row) -> None:
        if not source.all_for(tables.AREAS, "Area", row.text("Area")):
            raise InputError(f"its area is missing from {tables.AREAS}; export the model again, with all its tables")
        if row.word("Face", "top") not in ("top", "bottom"):
            raise InputError("springs on an edge are not supported; put them on the joints")
        if slab := model.slabs.get(row.get("Area")):
            model.beddings.append(soil.on_area(row, slab, _stiffness(source, row), model.tolerance))

    source.each(tables.FRAME_SPRINGS, on_frame)
    source.each(tables.AREA_SPRINGS, on_area)


def _stiffness(source: Sap2000Source, row: Sap2000Row) -> list[float]:
    """Along the object's three local axes."""
    axis = "3" if row.word("Dir1Type").startswith("normal") else row.get("Dir").lstrip("+-")
    is_along_axis = row.word("Dir1Type", "object").startswith(("object", "normal")) and axis in ("1", "2", "3")
    if row.word("Type", "simple") != "simple" or not is_along_axis or source.force(row, "Stiffness") < 0:
        raise InputError("only simple springs along a local axis, with a stiffness of 0 or more, are supported")
    if "only" in row.word("SimpleType"):
        soil.caution_one_sided(source, row.label)
    return [source.force(row, "Stiffness") if local == axis else 0.0 for local in "123"]
