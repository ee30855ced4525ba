"""What the modes above the first add to a pushover, from a shear building with the push's secant stiffnesses."""

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.motions.design_spectra import DesignSpectrum

MODES = 4


def higher_mode_drifts(masses: Array, stiffnesses: Array, spectrum: DesignSpectrum, reduction: float) -> Array:
    """Each story's drift in modes 2 to 4, as the root of the sum of squares, under the spectrum times `reduction`.

    D takes the floors' displacements to the stories' drifts, so K = D' k D. With phi = M^-1/2 v, the modes are the
    unit vectors of (D M^-1/2)' k (D M^-1/2) v = omega^2 v, and

        drift = D phi Gamma Sa/omega^2        Gamma = sum(m phi)
    """
    differences = np.eye(len(masses)) - np.eye(len(masses), k=-1)
    scaled = differences / np.sqrt(masses)
    omega_squared, vectors = np.linalg.eigh((scaled.T * stiffnesses) @ scaled)
    omega_squared, vectors = omega_squared[1:MODES], vectors[:, 1:MODES]
    if not omega_squared.size:
        return np.zeros(len(masses))

    periods = 2 * np.pi / np.sqrt(omega_squared)
    displacements = reduction * spectrum.acceleration(periods) / omega_squared
    participations = np.sqrt(masses) @ vectors
    drifts = (scaled @ vectors) * participations * displacements  # story, mode
    return np.asarray(np.linalg.norm(drifts, axis=1))
