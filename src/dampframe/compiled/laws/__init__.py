"""The laws that the compiled engine has, each in a module with two functions.

`start(law)` gives two dictionaries: the law's constants, and its state at rest. A value is a number, or a tuple of
numbers such as one for each side.

`respond(law, state, deformation)` is compiled, and gives the force and the tangent. It reads those names as
attributes. `state` comes as the last step left it, and is to be changed to what it would be at this deformation.
A law whose tangent for damping is another than that for Newton's method keeps it as `state.damping_tangent`.

A hinge's law that leaves its state as it was may tell its elastic range, as `state.low` and `state.high`. Between those
deformations it must do so too, and keep to the same straight line. The engine then does not ask it there.
"""

from dampframe.structure import laws

MODULES: dict[type, str] = {
    laws.Elastic: "elastic",
    laws.Bilinear: "bilinear",
    laws.Smooth: "smooth",
    laws.Saturating: "saturating",
    laws.Combined: "combined",
    laws.Restrained: "restrained",
    laws.Wen: "wen",
    laws.Strut: "strut",
    laws.Cracking: "cracking",
    laws.Degrading: "degrading",
    laws.Deteriorating: "deteriorating",
}

Values = dict[str, float | tuple[float, ...]]
