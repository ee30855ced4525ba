"""The `devices` of a regular frame. The keys of the kinds in `structure/kinds/x.py` are in the module `x` here."""

from functools import reduce
from importlib import import_module
from operator import or_
from typing import TYPE_CHECKING, Annotated, get_args

from pydantic import Field

from dampframe.structure.kinds import KINDS
from dampframe.study.devices.group import DeviceGroup


def _group(kind: str) -> type[DeviceGroup]:
    """The table whose key `kind` takes this value."""
    module = import_module(f"{__name__}.{type(KINDS[kind]).__module__.rpartition('.')[2]}")
    tables = (item for item in vars(module).values() if isinstance(item, type) and issubclass(item, DeviceGroup))
    return next(
        table for table in tables if (key := table.model_fields.get("kind")) and get_args(key.annotation) == (kind,)
    )


GROUPS = {kind: _group(kind) for kind in KINDS}
if TYPE_CHECKING:
    DeviceTable = DeviceGroup
else:
    DeviceTable = Annotated[reduce(or_, GROUPS.values()), Field(discriminator="kind")]
