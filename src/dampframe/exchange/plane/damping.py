"""A load case's proportional damping, which CSI's programs put on links as well as on members."""

import math
from dataclasses import dataclass

from dampframe.basics.errors import InputError
from dampframe.exchange.findings import Fault
from dampframe.exchange.plane.draft import Entry, ImportedFrame
from dampframe.exchange.spatial.model import Freedom, LinkProperty


@dataclass(frozen=True)
class ImportedDamping:
    """The study's `[damping]`. Where that one table cannot describe all links, each gets a dashpot of its own:
    `link_coefficient` (in s, else zero) times its stiffness."""

    table: Entry
    link_coefficient: float = 0.0

    def dashpots(
        self, draft: ImportedFrame, properties: LinkProperty, freedom: Freedom, laws: list[Entry]
    ) -> list[Entry]:
        """What acts beside these `laws` of one of a link's freedoms."""
        springs = [law["stiffness"] for law in laws if law["law"] != "viscous"]
        if not (self.link_coefficient and springs):
            return []
        factor, basis = _link_rule(properties)
        if factor and basis == "tangent" and any(law["law"] == "wen" for law in laws):
            draft.findings.note(
                "The link properties {} ask for damping on their tangent stiffness, and other links for another kind. "
                "These get none, which overstates the response.",
                properties.name,
            )
            return []
        stiffness = freedom.values.get("effective_stiffness", 0.0) if basis == "effective" else sum(springs)
        coefficient = self.link_coefficient * factor * stiffness
        return [{"law": "viscous", "viscous_coefficient": coefficient}] if coefficient else []


def imported_damping(draft: ImportedFrame, *, members_yield: bool) -> ImportedDamping:
    """That of the first direct-integration case; or, unless the import is exact, of a modal history."""
    case, note = draft.model.damping, draft.findings.note
    if case and case.modal_ratio is not None and not draft.exact:
        note(f"Damping is that of the load case {case.case}: {case.modal_ratio:.2%} in all modes.")
        return ImportedDamping({"ratio": case.modal_ratio, "model": "modal"})
    if case and case.modal_ratio is None:
        with draft.findings.reading(case.origin):
            damping, whose = _on_links(draft, _rayleigh(case.mass, case.stiffness, case.period), case.stiffness)
            if members_yield and case.stiffness:
                damping.table["stiffness"] = "tangent"
                whose = whose.replace("initial", "tangent") + ", since CSI's hinges take no such damping as they yield"
            note(
                f"Damping is that of the load case {case.case}: {case.mass:.4g} 1/s times the mass plus "
                f"{case.stiffness:.4g} s times {whose}."
            )
            return damping
    note("No direct-integration case gives the damping, so it is dampframe's default; set it in [damping].")
    return ImportedDamping({"ratio": 0.05, "model": "rayleigh"})


def _on_links(draft: ImportedFrame, table: Entry, stiffness: float) -> tuple[ImportedDamping, str]:
    """The damping with the links' `StiffDFact` and `StiffDOpt`, and in words the stiffness that it follows."""
    properties = list({link.properties.name: link.properties for link in draft.model.links.values()}.values())
    members = "the initial stiffness of the members"
    if not (stiffness and properties):
        return ImportedDamping(table), members
    factors, bases = set(), set()
    for link_property in properties:
        with draft.findings.reading(link_property.origin):
            factor, basis = _link_rule(link_property)
            factors.add(factor)
            if factor and link_property.kind == "wen":
                bases.add(basis)
    aside = " (but for viscous dampers)" if any(link_property.kind == "damper" for link_property in properties) else ""
    if factors == {0.0}:
        return ImportedDamping(table | {"acts_on": "frame"}), f"{members}; the links' StiffDFact is 0"
    if factors == {1.0} and (bases <= {"initial"} or bases == {"tangent"}):
        basis = bases.pop() if bases else "initial"  # to elastic members both are the same
        whose = f"the {basis} stiffness of the members and links{aside}"
        return ImportedDamping(table | {"stiffness": basis, "acts_on": "all"}), whose
    whose = f"{members}. The links{aside} get their share, by StiffDFact and StiffDOpt, as dashpots beside them"
    return ImportedDamping(table | {"acts_on": "frame"}, stiffness), whose


def _link_rule(properties: LinkProperty) -> tuple[float, str]:
    """The factor on a link's stiffness-proportional damping, and which stiffness it follows."""
    factor, option = properties.damping_factor, properties.damping_basis
    basis = next((word for word in ("initial", "tangent", "effective") if option.startswith(word)), None)
    if basis is None or factor < 0:
        reason = "needs a StiffDFact of 0 or more, and a StiffDOpt of Initial, Tangent or Effective"
        raise Fault(properties.origin, reason)
    return factor, basis


def _rayleigh(mass: float, stiffness: float, period: float) -> Entry:
    """C = a M + b K as a ratio at one or two periods. `mass` is a in 1/s, and `stiffness` is b in s.

        ratio = a/(2 w) + b w/2

    is the same at two circular frequencies whose product is a/b. The first is that of the case's `period`.
    """
    if min(mass, stiffness) < 0:
        raise InputError("negative damping coefficients are not supported")
    if not (mass or stiffness):
        return {"ratio": 0}
    omega = 2 * math.pi / (period if period > 0 else 1.0)
    if stiffness and math.isclose(omega**2, mass / stiffness, rel_tol=1e-3):  # the two would coincide
        omega /= 2
    ratio = mass / (2 * omega) + stiffness * omega / 2
    first = 2 * math.pi / omega
    if not stiffness:
        return {"ratio": ratio, "model": "mass", "periods": [first]}
    if not mass:
        return {"ratio": ratio, "model": "stiffness", "periods": [first], "stiffness": "initial"}
    second = 2 * math.pi * stiffness * omega / mass
    return {"ratio": ratio, "model": "rayleigh", "periods": [first, second], "stiffness": "initial"}
