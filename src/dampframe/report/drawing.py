"""What is slow in a run's report, drawn while the cross-check runs or not at all."""

from __future__ import annotations

import json
from dataclasses import dataclass, replace
from importlib import metadata
from typing import TYPE_CHECKING

from dampframe.jobs.fingerprint import digest, whole_source
from dampframe.report.page import Block, Page, Picture
from dampframe.workflows.full_run.result import RunResult

if TYPE_CHECKING:
    from dampframe.report.explore.page import Films


@dataclass
class Drawings:
    """A run's figures and films, once `draw` has been called. None of them may show the check of the engines."""

    earlier: Page | None = None
    of_histories: list[Picture] | None = None
    films: Films | None = None

    @property
    def pictures(self) -> list[Picture]:
        return [block for block in self.earlier.blocks() if isinstance(block, Picture)] if self.earlier else []

    def draw(self, result: RunResult) -> None:
        from dampframe.report.explore.page import films_of
        from dampframe.report.run_page import history_pictures, run_page

        self.of_histories = history_pictures(result.history)
        self.earlier = run_page(result, self.of_histories)
        for picture in self.pictures:
            _ = picture.svg, picture.png
        self.films = films_of(result.units, result.history, result.pushover)

    def page(self, result: RunResult) -> Page:
        """The run's page, with the figures that are drawn already in place of its own."""
        from dampframe.report.run_page import run_page

        page = run_page(result, self.of_histories, self.earlier)
        drawn = {picture.name: picture for picture in self.pictures}

        def chosen(block: Block) -> Block:
            return drawn.get(block.name, block) if isinstance(block, Picture) else block

        return replace(page, sections=[replace(each, blocks=[*map(chosen, each.blocks)]) for each in page.sections])


def report_source(result: RunResult, figure_width: float | None) -> str:
    """A hash of all that a run's files are made from. Its JSON has every result, and the digests of all inputs."""
    software = whole_source(), metadata.version("matplotlib"), metadata.version("jinja2")
    return digest((software, json.dumps(result.to_json()), result.notes(), figure_width))
