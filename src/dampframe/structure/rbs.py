"""A reduced beam section (RBS): a circular cut in both edges of both flanges, near a column.

As in AISC 358 the cut begins at a, is b long and c deep. Sh and Ze are confirmed in an open implementation.
"""

from dataclasses import dataclass, replace

import numpy as np

from dampframe.structure.steel_section import Shape, SteelSection


@dataclass(frozen=True)
class ReducedSection:
    """The cut begins `start` bf from the column's face, is `length` d long, and takes `cut` bf from each edge.

    bf and d are the beam's flange width and depth.
    """

    start: float = 0.625
    length: float = 0.75
    cut: float = 0.25

    def hinge_distance(self, section: SteelSection) -> float:
        """Sh = a + b/2, from the column's face to the middle of the cut."""
        shape = _shape(section)
        return self.start * shape.width + self.length * shape.depth / 2

    def plastic_modulus(self, section: SteelSection) -> float:
        """Ze = Z - 2 c tf (d - tf), at the middle of the cut."""
        shape = _shape(section)
        lost_of_a_flange = 2 * self.cut * shape.width * shape.flange
        return section.plastic_modulus - lost_of_a_flange * (shape.depth - shape.flange)

    def section(self, whole: SteelSection) -> SteelSection:
        """The section in the middle of the cut, for its strength and its fibers. Its stiffness stays the whole's."""
        bottom, *web, top = whole.plates
        kept = 1 - 2 * self.cut  # of each flange's width
        bottom, top = ((low, high, kept * width) for low, high, width in (bottom, top))
        plates = (bottom, *web, top)
        return replace(whole, name=f"{whole.name}, reduced", plastic_modulus=self.plastic_modulus(whole), plates=plates)

    def inertia(self, section: SteelSection) -> float:
        """I at the middle of the cut: the whole less the four pieces c by tf."""
        shape = _shape(section)
        lost_area = 4 * self.cut * shape.width * shape.flange
        gyration_squared = (shape.depth - shape.flange) ** 2 / 4 + shape.flange**2 / 12
        return section.inertia - lost_area * gyration_squared

    def added_length(self, section: SteelSection) -> float:
        """The length of whole beam that bends as much as the cut adds: the integral of I/I(x) - 1 along it."""
        shape = _shape(section)
        length, cut = self.length * shape.depth, self.cut * shape.width
        radius = (4 * cut**2 + length**2) / (8 * cut)
        lost_at_middle = section.inertia - self.inertia(section)

        # By Gauss's rule. The loss of I is in proportion to the cut's depth.
        points, weights = np.polynomial.legendre.leggauss(8)
        from_middle = points * length / 2
        depths = cut - radius + np.sqrt(radius**2 - from_middle**2)
        inertias = section.inertia - lost_at_middle * depths / cut
        return float(weights @ (section.inertia / inertias - 1) * length / 2)


def _shape(section: SteelSection) -> Shape:
    assert section.shape is not None
    return section.shape
