"""The retrofit method: dampers for an existing frame that may yield, from the study to sized devices."""

import logging

import numpy as np

from dampframe.basics.errors import quietly, warn
from dampframe.design.result import Design
from dampframe.design.retrofit.devices import stiffest_ductility
from dampframe.jobs import Runner
from dampframe.search.loop import grow, search
from dampframe.search.trial import Sizes, Trial, best_of
from dampframe.study.design.retrofit import RetrofitDesign
from dampframe.study.loader import Study
from dampframe.study.structure import layout_of
from dampframe.workflows.methods.retrofit.account import cautions, retrofit_design
from dampframe.workflows.methods.retrofit.judge import RetrofitPass
from dampframe.workflows.methods.retrofit.problem import Retrofit

_LOG = logging.getLogger("dampframe")
_MORE_ROUNDS = 6  # while no pass holds: stories that do not harden hand the drift on to each other for long


def design(study: Study, runner: Runner) -> Design:
    """The weakest dampers among the passes that meet every target; or else those that come nearest, with a warning.

    Where the columns cannot carry the dampers, stiffer devices are tried, which need less strength.
    """
    table = study.spec.design
    assert isinstance(table, RetrofitDesign)
    layout = layout_of(study)
    with study.naming_errors(), quietly():
        retrofit = Retrofit(study, table, layout, runner)
        chosen = _solved(retrofit)
        if chosen.is_held and not chosen.holds and "damper_ductility" not in table.model_fields_set:
            stiffer_table = table.model_copy(update={"damper_ductility": stiffest_ductility(layout)})
            stiffer = Retrofit(study, stiffer_table, layout, runner)
            other = _solved(stiffer)
            if _best([chosen, other]) is other:
                retrofit, chosen = stiffer, other
    found = list(cautions(retrofit, chosen))
    for caution in found:
        warn(f"{study.path}: design: {caution}")
    return retrofit_design(retrofit, chosen, found)


def _solved(retrofit: Retrofit) -> RetrofitPass:
    """A building whose pushovers meet the targets as it stands is its own start."""

    def tell(_: Trial) -> None:
        _LOG.info(f"pass {len(retrofit.passes)}: {retrofit.passes[-1].story_usage.max():.0%} of the targets")

    first = None
    if retrofit.as_built and retrofit.as_built.meets(retrofit.limits.targets):
        first = retrofit.trial(Sizes(np.zeros(len(retrofit.groups))))
        if first.holds:
            return first
    found = search(retrofit, tell, first=first)
    if not retrofit.passes[-1].is_held:
        grow(found.line, _MORE_ROUNDS)
    best = _best(retrofit.passes)
    if retrofit.refusal and not (best.holds or best.is_held):
        raise retrofit.refusal
    return best


def _best(passes: list[RetrofitPass]) -> RetrofitPass:
    return best_of([each for each in passes if not each.overloads_columns] or passes)
