"""The versions of the software that results depend on."""

import platform
from importlib import metadata

from dampframe import __version__

PACKAGES = ("openseespy", "numpy", "scipy", "numba", "pandas", "matplotlib", "pydantic", "pint", "loky")


def versions(packages: tuple[str, ...] = PACKAGES) -> dict[str, str | None]:
    """The versions of dampframe, Python and the packages that results depend on; None for one that is missing."""
    found: dict[str, str | None] = {"dampframe": __version__, "python": platform.python_version()}
    for name in packages:
        try:
            found[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            found[name] = None
    return found
