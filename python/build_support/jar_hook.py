"""Puts the runnable jar into the package, after building it if it is missing or stale."""

import shutil
import subprocess
import zipfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_MODULES = ("fliess-core", "fliess-io", "fliess-cli")

# The dist profile for its licence texts, without the archives and the library's other jars.
_MAVEN_ARGUMENTS = (
    "-B -q -Pdist -pl fliess-cli -am -Dmaven.test.skip -Dmaven.javadoc.skip -Dmaven.source.skip"
    " -Dassembly.skipAssembly -Dexec.skip package"
)


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    """An editable install gets no copy of the jar: it runs the checkout's."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        package = Path(self.root)
        if (package / "src/fliess/fliess.jar").is_file():
            return  # A source distribution carries its jar.
        checkout = package.parent
        jar = checkout / "fliess-cli/target/fliess.jar"
        if is_stale(jar, checkout):
            _run_maven(checkout)
        if version != "editable":
            folder = "src/fliess" if self.target_name == "sdist" else "fliess"
            build_data["force_include"][str(jar)] = f"{folder}/fliess.jar"
            build_data["force_include"][str(checkout / "LICENSE")] = f"{folder}/LICENSE"


def is_stale(jar: Path, checkout: Path) -> bool:
    """Whether the jar is missing, lacks the licence texts, or is older than a source."""
    if not zipfile.is_zipfile(jar):
        return True
    with zipfile.ZipFile(jar) as archive:
        if "META-INF/licenses/LICENSE" not in archive.namelist():
            return True
    sources = [checkout / "pom.xml"]
    for module in _MODULES:
        # Directories count too: deleting a source changes only its directory.
        sources += [checkout / module / "pom.xml", *(checkout / module).glob("src/main/**/*")]
    return max(source.stat().st_mtime for source in sources) > jar.stat().st_mtime


def _run_maven(checkout: Path) -> None:
    if not (checkout / "pom.xml").is_file():
        raise SystemExit("fliess: python/ needs the Java sources beside it. Use a whole checkout.")
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit(
            "fliess: building from source needs Maven and a JDK, version 17 or later. Install them"
            " (apt install maven default-jdk, brew install maven), or install a wheel."
        )
    if subprocess.run([maven, *_MAVEN_ARGUMENTS.split()], cwd=checkout, check=False).returncode:
        raise SystemExit("fliess: Maven could not build the jar. It needs JDK 17 or later.")
