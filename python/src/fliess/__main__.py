"""``fliess`` and ``python -m fliess``: the command line, from the jar inside the package."""

import os
import subprocess
import sys

from fliess import _locate, _room


def main() -> int:
    try:
        java = _locate.java_home() / "bin" / "java"
        options = [*_room.make(), *_locate.options()]
        # The JVM logs to standard output, where it would spoil the results.
        command = [str(java), "-Xlog:disable", *options, "-jar", str(_locate.jar())]
    except RuntimeError as error:
        print(f"fliess: {error}", file=sys.stderr)
        return 2
    os.environ.update(_locate.locale_variables())
    if os.name == "posix":
        os.execv(command[0], command + sys.argv[1:])
    return subprocess.call(command + sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
