"""``python -m fliess``: the command line, from the jar inside the package."""

import os
import subprocess
import sys

from fliess import _locate

try:
    java = _locate.java_home() / "bin" / "java"
    command = [str(java), *_locate.options(), "-jar", str(_locate.jar()), *sys.argv[1:]]
except RuntimeError as error:
    print(f"fliess: {error}", file=sys.stderr)
    sys.exit(2)
if os.name == "posix":
    os.execv(command[0], command)
sys.exit(subprocess.call(command))
