def test_the_package_has_the_version_of_its_jar():
    import os
    import pathlib
    import subprocess
    import sys

    import fliess

    env = {**os.environ, "PYTHONPATH": str(pathlib.Path(fliess.__file__).parents[1])}
    said = subprocess.check_output(
        [sys.executable, "-m", "fliess", "--version"], env=env, text=True
    )
    assert said.strip() == f"fliess {fliess.__version__}"
