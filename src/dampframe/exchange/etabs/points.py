"""Stories and points. ETABS draws a plan once, and an object exists in each story in which it is assigned."""

import re

from dampframe.basics import limits
from dampframe.basics.errors import InputError
from dampframe.exchange.etabs.source import EtabsSource
from dampframe.exchange.etabs.springs import point_springs
from dampframe.exchange.etabs.text import EtabsLine
from dampframe.exchange.findings import NEUTRAL, Fault
from dampframe.exchange.spatial.model import FREEDOMS, RZ, UX, UY, Constraint, Node, SpatialModel

_MASS = re.compile(r"(?:MASS)?_?((?:[UR]?[XYZ]){1,3})_?(?:MASS)?")
_POINT_KEYS = re.compile(
    rf"RESTRAINT|DIAPH|PANELZONE|USERJOINT|INCLUDEINANALYSISMESH|LINK(PROP)?|ANG|GUID|FLOORMESH\w*|SPRINGPROP"
    rf"|(?=.*MASS){_MASS.pattern}"
)


class Points:
    """Makes the model's nodes as they are asked for. Points that coincide are one node."""

    def __init__(self, source: EtabsSource, model: SpatialModel) -> None:
        self._source, self._model = source, model
        self._by_place: dict[tuple[int, ...], Node] = {}
        self._named: dict[tuple[str, int], Node] = {}
        self._diaphragms: dict[tuple[str, int], Constraint] = {}
        stories = list(source.objects("STORY").values())[::-1]
        limits.refuse_above(limits.STORIES, len(stories) - 1, f"stories in {source.path}", "export a part of the model")
        self._stories = [story.name for story in stories]
        self._numbers = {name.upper(): number for number, name in enumerate(self._stories)}
        self._levels: list[float] = []
        source.each(stories, self._add_story)
        if len(self._levels) < len(stories):
            source.stop_if_refused()

    def _add_story(self, story: EtabsLine) -> None:
        if story.name == self._stories[0]:
            if story.get("HEIGHT"):
                raise InputError("is the lowest story, and so needs an ELEV; export the model again")
            self._levels.append(self._source.number(story, "ELEV"))
        elif (height := self._source.number(story, "HEIGHT")) <= 0:
            raise InputError("needs a HEIGHT above 0")
        else:
            self._levels.append(height + (self._levels[-1] if self._levels else 0.0))

    def story(self, name: str, below: str = "0") -> int:
        """The number, from 0 at the base, of the story so many `below` another."""
        if name.upper() not in self._numbers:
            raise InputError(f"the story {name[:60]} is not defined; export the model from ETABS again")
        if not re.fullmatch(r"\d{1,3}", below, re.ASCII) or int(below) > self._numbers[name.upper()]:
            raise InputError(f"reaches {below[:20]} stories down, which the model does not have")
        return self._numbers[name.upper()] - int(below)

    def node(self, label: str, story: int) -> Node:
        if (label.upper(), story) not in self._named:
            point, model = self._source.need("POINT", label), self._model
            if len(point.words) not in (3, 4):
                raise Fault(point, "needs X and Y, and may have a distance below its story")
            x, y, drop, *_ = [*(self._source.parsed(point, word) for word in point.words[1:]), 0.0]
            place = model.checked_place((x, y, self._levels[story] - drop))
            key = tuple(round(coordinate / model.tolerance) for coordinate in place)
            if key not in self._by_place:
                name = f"{point.name}@{self._stories[story]}"
                self._by_place[key] = model.nodes[name] = Node(point, name, place)
            self._named[label.upper(), story] = self._by_place[key]
        return self._named[label.upper(), story]

    def assign(self, record: EtabsLine) -> Node:
        """Reads a POINTASSIGN."""
        source, story = self._source, self.story(record.words[1])
        node, held = self.node(record.words[0], story), record.word("RESTRAINT").split()
        if not set(held) <= set(FREEDOMS):
            raise InputError(f"RESTRAINT {record.get('RESTRAINT')[:40]} is not a list of {' '.join(FREEDOMS)}")
        node.fixed |= {FREEDOMS.index(freedom) for freedom in held}
        source.check_keys(record, _POINT_KEYS)
        if any(springs := point_springs(source, record)):
            node.springs.append((record, springs))
        if not NEUTRAL.fullmatch(record.get("PANELZONE")):
            self._leave_out_panel_zone(record, node)
        for key in record.values:
            if "MASS" in key and (match := _MASS.fullmatch(key)):
                motion = "R" if match[1].startswith("R") else "U"
                for axis in re.findall("[XYZ]", match[1]):
                    node.mass[FREEDOMS.index(motion + axis)] += source.force(record, key, 0.0)
        self.tie(record, [node], story)
        return node

    def _leave_out_panel_zone(self, record: EtabsLine, node: Node) -> None:
        if "COLUMN" not in self._source.need("PANELZONE", record.get("PANELZONE")).word("PZTYPE"):
            raise InputError("its PANELZONE is a spring or a link, which is not supported; take it from the column")
        self._source.caution(
            "the elastic panel zones of the joints {} are left out, so frames with rigid zones are stiffer than in "
            "ETABS: compare the periods, and shorten `rigid_zones` until they agree",
            node.name,
        )

    def tie(self, record: EtabsLine, nodes: list[Node], story: int) -> None:
        """Puts the nodes into the record's diaphragm, if it has one."""
        name = record.word("DIAPH")
        if NEUTRAL.fullmatch(name) or name in ("DISCONNECTED", "DISCONNECT") or name.startswith("FROM"):
            return
        definition = self._source.need("DIAPHRAGM", name)
        is_rigid = definition.word("TYPE", "RIGID") == "RIGID"
        if not is_rigid:
            self._source.caution("the semi-rigid diaphragms {} are taken as rigid, level by level", definition.name)
        if (name, story) not in self._diaphragms:
            self._diaphragms[name, story] = Constraint(
                definition, definition.name, frozenset({UX, UY, RZ}), [], is_rigid
            )
            self._model.constraints.append(self._diaphragms[name, story])
        tied = self._diaphragms[name, story].nodes
        tied += [node for node in nodes if node not in tied]
