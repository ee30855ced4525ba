"""An ETABS file while it is read: its units, its objects, and all that is wrong with it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from dampframe.basics.errors import InputError
from dampframe.basics.units import UnitSystem
from dampframe.exchange.etabs.text import EtabsLine, read_records
from dampframe.exchange.findings import NEUTRAL, Fault, ImportFindings, parse_number
from dampframe.exchange.spatial.model import study_units

# The keywords that are read, each with the number of words that name its object.
_READ = {
    **dict.fromkeys(("PROGRAM", "UNITS", "TITLE1", "TITLE2", "ACTIVEDOF", "PDELTA", "MASSOPTIONS"), 0),
    **dict.fromkeys(("STORY", "DIAPHRAGM", "MATERIAL", "REBARDEFINITION", "FRAMESECTION", "CONCRETESECTION"), 1),
    **dict.fromkeys(("SHELLPROP", "PANELZONE", "LINKPROP", "HINGE", "POINT", "LINE", "AREA", "LINK", "LINKASSIGN"), 1),
    **dict.fromkeys(("LOADPATTERN", "LOADCASE", "MASSSOURCE", "MASSSOURCELOAD", "SHELLUNIFORMLOADSET"), 1),
    **dict.fromkeys(("POINTSPRING", "LINESPRING", "AREASPRING"), 1),
    **dict.fromkeys(("POINTASSIGN", "LINEASSIGN", "AREAASSIGN", "HINGEASSIGN", "POINTLOAD", "LINELOAD", "AREALOAD"), 2),
}
# Patterns for a keyword or for its heading. A definition is harmless by itself: what uses it is read, or refused.
_HARMLESS = {
    "load cases and combinations": r"COMBO|RSCASE|THCASE|DYNAMICS|.*(CASES|CASE DATA|COMBINATIONS)$|.*CONSTRUCTION",
    "functions (records and spectra)": r"FUNCTION",
    "automatic lateral loads": r"((AUTO ?)?(SEISMIC|WIND)\w*|NOTIONAL\w*|LOAD PATTERNS)$",
    "design data": r".*(PREFERENCE|OVERWRITE|DESIGN)|RLLF|SPECIAL ?SEISMIC|AUTO ?SE(CTION|LECT)|PIER|SPANDREL"
    r"|WALL(PIER|SPANDREL)ACCEPTANCE|AREAWALLHINGEREINF|(WALKING|FLOOR)VIBRATION",
    "unused properties": (
        r"TENDON ?SECTION|PANEL ?ZONE( PROPERTIES)?$|\w* ?SPRING( PROPERTIES|PROP)?$|SDSECTION|SECTION DESIGNER|NAMED"
        r"|.*(NONPRISMATIC|BUCKLING.RESTRAINED)"
    ),
    "grids, groups, views and output settings": (
        r"GRID|GENGRID|COORDSYSTEM|REFERENCE|GROUP|DIM|PLOT|TABLE|DBTABLE|GENERALIZED|GENDISP|SECTION ?CUT|DEVELOPED"
        r"|LOG$|PROJECT ?INFO|AUTO(RECT)?MESH|AREAUSERMESH|MODELHINGESINLINKS|STRUCTURAL LAYERS|.*(VIEW|COLOR|REPORT)"
    ),
}
ADDED_MASS = r"(ADDED|LINE|AREA)?MASS(PER\w+)?"
_FORCES = {"N": "N", "KN": "kN", "KIP": "kip", "LB": "lbf", "KGF": "kgf", "KG": "kgf", "TONF": "tf", "TON": "tf"}
_CHANGES_RESULTS = re.compile(r"SPRING|LIMIT|MASS|MAT|PANELZONE|LINK|HINGE|MOD$|PROPMOD|CURVE|RELEASE|RESTRAINT")


class EtabsSource(ImportFindings):
    """Numbers come out in `units`, the study's system, whose length is the file's own. Names ignore case."""

    def __init__(self, path: Path, text: str) -> None:
        super().__init__(path)
        self.skipped: dict[str, list[str]] = {}
        self._lines: dict[str, list[EtabsLine]] = defaultdict(list)
        self._objects: dict[str, dict[str, EtabsLine]] = {}
        for record in read_records(path, text):
            self._sort(record)
        self.units, self._force = self._units()
        self._has_points = any(
            re.fullmatch(r"-?\d+\.\d+", word)
            for keyword in ("STORY", "MATERIAL", "FRAMESECTION", "POINT")
            for record in self._lines[keyword]
            for word in record.words[1:]
        )

    def _sort(self, record: EtabsLine) -> None:
        if record.keyword in _READ:
            named = _READ[record.keyword]
            keys, values = (record.words[named + start :: 2] for start in (0, 1))
            record = replace(record, named=named, values=dict(zip(map(str.upper, keys), values, strict=False)))
            if len(record.words) < named or (record.is_damaged and not record.keyword.startswith("TITLE")):
                self.refuse(record, "lacks a name or a closing quote; export the model again")
            else:
                self._lines[record.keyword].append(record)
            return
        for text in (record.keyword, record.table):
            if kind := next((kind for kind, pattern in _HARMLESS.items() if re.match(pattern, text)), None):
                listed = self.skipped.setdefault(kind, [])
                if record.keyword not in listed:
                    listed.append(record.keyword)
                return
        self.refuse(record, "this keyword is not supported and may change the results; remove what it assigns")

    def _units(self) -> tuple[UnitSystem, float]:
        written = next((record.words for record in self._lines["UNITS"]), ())
        force, length, *_ = [word.strip() for word in (*written, "", "")]
        units = study_units(_FORCES.get(force.upper(), ""), length.lower())
        if units is None:
            found = f"has the unknown units '{force[:20]} {length[:20]}'" if written else "does not state its units"
            raise InputError(f'{self.path}: {found}; it needs a line like UNITS "KN" "M"')
        return units

    def lines(self, keyword: str) -> list[EtabsLine]:
        return self._lines[keyword]

    def objects(self, keyword: str) -> dict[str, EtabsLine]:
        """The lines of each name as one, in which later values hold; by the names in capitals."""
        if keyword not in self._objects:
            found = self._objects[keyword] = {}
            for record in self._lines[keyword]:
                found.setdefault(record.name.upper(), replace(record, values={})).values.update(record.values)
        return self._objects[keyword]

    def need(self, keyword: str, name: str) -> EtabsLine:
        if (record := self.objects(keyword).get(name.upper())) is None:
            raise InputError(f"{keyword} {name[:60]} is not defined; export the model from ETABS again")
        return record

    def each(self, records: Iterable[EtabsLine], read: Callable[[EtabsLine], object]) -> None:
        """Reads each record; one that raises an `InputError` is refused, and the others are still read."""
        for record in records:
            with self.reading(record):
                read(record)

    def check_keys(self, record: EtabsLine, known: re.Pattern[str]) -> None:
        """Refuses an unknown key that is likely to change the results, and warns of any other."""
        if len(record.words[record.named :]) % 2:
            raise Fault(record, "has a key without a value; export the model again")
        for key, value in record.values.items():
            if known.fullmatch(key) or (NEUTRAL.fullmatch(value.strip()) and "MOD" not in key):
                continue
            if _CHANGES_RESULTS.search(key) or not re.fullmatch(r"[A-Z][\w/%-]*", key):
                raise Fault(record, f"{key[:40]} {value[:40]} is not supported; remove it")
            self.caution(f"the keys {{}} of {record.keyword} are not known, and are left out", key[:40])

    def parsed(self, record: EtabsLine, text: str, key: str = "") -> float:
        try:
            return parse_number(text, f"{key} {text}".strip(), has_points=self._has_points)
        except InputError as error:
            raise Fault(record, str(error)) from error

    def number(self, record: EtabsLine, key: str, default: float | None = None) -> float:
        """A value that holds no force."""
        if not record.get(key) and default is None:
            raise Fault(record, f"has no {key}; export the model from ETABS again")
        return self.parsed(record, record.get(key), key) if record.get(key) or default is None else default

    def force(self, record: EtabsLine, key: str, default: float | None = None) -> float:
        """A value with a force in its unit: also a mass, a stress, a stiffness or a moment."""
        return self._force * self.number(record, key, default)

    def added_mass(self, record: EtabsLine) -> float:
        """Of a line or an area."""
        return sum(self.force(record, key, 0.0) for key in record.values if re.fullmatch(ADDED_MASS, key))
