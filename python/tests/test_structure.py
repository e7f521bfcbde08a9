"""What no compiler checks: the order of the modules, and the Java classes named in strings."""

import ast
import graphlib
import re
import zipfile
from pathlib import Path

import fliess
from fliess import _jvm, _locate

SOURCES = {file.stem: file.read_text("utf-8") for file in Path(fliess.__file__).parent.glob("*.py")}
NODES = {name: list(ast.walk(ast.parse(text))) for name, text in SOURCES.items()}


def test_no_modules_import_each_other():
    def imported(node):
        if not isinstance(node, ast.ImportFrom) or not node.module.startswith("fliess"):
            return []
        return node.module.split(".")[1:] or [alias.name for alias in node.names]

    uses = {name: {m for node in nodes for m in imported(node)} for name, nodes in NODES.items()}
    assert "_experiment" in uses["_model_fit"]
    graphlib.TopologicalSorter(uses).prepare()


def test_every_java_class_and_static_method_that_is_named_exists():
    everything = "\n".join(SOURCES.values())
    calls = re.findall(r'(?:java_class|choice)\(\s*"([\w.]+)"(?:\)\.(\w+))?', everything)
    calls += re.findall(r'JClass\("org\.fliess\.([\w.]+)"\)(?:\.(\w+))?', everything)
    assert ("io.internal.AtomicFile", "deleteDrafts") in calls
    for name, member in calls:
        kind = _jvm.java_class(name)
        assert not member or hasattr(kind, member), f"{name} has no {member}"
    # Any other argument would escape this test.
    assert re.findall(r'java_class\((?!\s*")(\w+)', everything) in (
        ["enum", "name"],
        ["name", "enum"],
    )


def test_every_package_in_an_option_of_the_jvm_exists():
    (package,) = re.findall(r"org\.fliess[\w.]*\.", " ".join(_locate.options()))
    with zipfile.ZipFile(_locate.jar()) as jar:
        assert any(name.startswith(package.replace(".", "/")) for name in jar.namelist())
