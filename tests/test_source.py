"""What keeps the source readable: no circles of imports, and no two classes of one name."""

import ast
from collections import defaultdict
from pathlib import Path

import pytest
from scipy.sparse import csgraph, lil_array

import dampframe

ROOT = Path(dampframe.__file__).parent


def circles(modules):
    """The groups of modules that import each other, also inside a function or for types alone."""
    numbers = {name: number for number, name in enumerate(modules)}
    imports = lil_array((len(modules), len(modules)))
    for name, tree in modules.items():
        for imported in imported_modules(tree, modules) & modules.keys():
            imports[numbers[name], numbers[imported]] = 1
    groups = defaultdict(list)
    for name, group in zip(modules, csgraph.connected_components(imports, connection="strong")[1], strict=True):
        groups[group].append(name)
    return [names for names in groups.values() if len(names) > 1]


def imported_modules(tree, modules):
    found = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                found.add(submodule if submodule in modules else node.module)
    return found


def shared_class_names(modules):
    places = defaultdict(list)
    for name, tree in modules.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ClassDef):
                places[node.name].append(name)
    return {name: found for name, found in places.items() if len(found) > 1}


@pytest.fixture(scope="module")
def modules():
    found = {}
    for file in sorted(ROOT.rglob("*.py")):
        name = ".".join(file.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__")
        found[name] = ast.parse(file.read_bytes())
    return found


def test_no_modules_import_each_other(modules):
    assert circles(modules) == []


def test_no_two_classes_share_a_name(modules):
    assert shared_class_names(modules) == {}


def test_both_faults_are_found():
    sources = {
        "p.a": "from p import b\nclass Step: ...",
        "p.b": "def late():\n    from p.c import name",
        "p.c": "if TYPE_CHECKING:\n    import p.a",
        "p.d": "import p.a\nclass Step: ...",
    }
    faulty = {name: ast.parse(source) for name, source in sources.items()}
    assert circles(faulty) == [["p.a", "p.b", "p.c"]]
    assert shared_class_names(faulty) == {"Step": ["p.a", "p.d"]}
