"""The loadings as states in which each member has one axial force and two end moments."""

from dataclasses import dataclass

import numpy as np

from dampframe.analysis.member_ends import SAGGING
from dampframe.analysis.results import Response
from dampframe.assessment.histories.element_demands import member_envelope
from dampframe.assessment.loadings import Loading, Loadings
from dampframe.basics.arrays import Array, Indices


@dataclass(frozen=True, eq=False)
class MemberStates:
    """`compression` is (state, member), and `moments` (state, member, end), positive where they sag.

    `source` has each state's place in `Loadings.all`.
    """

    compression: Array
    moments: Array
    source: Indices

    @property
    def other_sway(self) -> Indices:
        """For each state of a history, that with the same axial force and the other sway. A static one is its own."""
        firsts = np.searchsorted(self.source, self.source)
        is_static = np.bincount(self.source)[self.source] == 1
        states = np.arange(len(firsts))
        is_first_sway = (states - firsts) % 2 == 0  # a history's states come in pairs of sways
        partners = np.where(is_first_sway, states + 1, states - 1)
        return np.where(is_static, states, partners)


def member_states(loadings: Loadings) -> MemberStates:
    """A static loading is one state. A history is four: each way of sway, with each extreme of the axial force."""
    sags = _sagging_ends(loadings)
    states = [(*state, number) for number, loading in enumerate(loadings.all) for state in _states(loading, sags)]
    compression, moments, source = zip(*states, strict=True)
    return MemberStates(np.array(compression), np.array(moments), np.array(source))


def _sagging_ends(loadings: Loadings) -> Array:
    """The ends that sag together in a sway: as in the first pushover, or without one in double curvature.

    In a whole building, each member goes by the push that bends it most.
    """
    if not loadings.pushed:
        return np.array([True, False])
    gravity = loadings.statics[0].member_moment if loadings.statics else 0.0
    is_whole_building = loadings.pushed[0].frame_drift_ratio.size > 0
    pushes = loadings.pushed if is_whole_building else loadings.pushed[:1]
    swayed = np.array([push.member_moment - gravity for push in pushes])
    strongest = np.abs(swayed).sum(axis=2).argmax(axis=0)
    return np.asarray(swayed[strongest, np.arange(len(strongest))] * SAGGING > 0)


def _states(loading: Loading, sags: Array) -> list[tuple[Array, Array]]:
    if isinstance(loading, Response):
        return [(-loading.member_axial, loading.member_moment * SAGGING)]
    envelope = member_envelope(loading)
    least, greatest = envelope.least_moment, envelope.greatest_moment
    if not least.size:  # results of earlier versions have the peaks alone
        least, greatest = -loading.peak.member_moment, loading.peak.member_moment
    sways = np.where(sags, greatest, least), np.where(sags, least, greatest)
    return [(-axial, moments) for axial in (envelope.least_axial, envelope.greatest_axial) for moments in sways]
