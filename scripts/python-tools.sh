# shellcheck shell=sh
# Sourced by the other scripts: enters the checkout, and defines what they share.

CDPATH='' cd -P -- "$(dirname -- "$0")/.." || exit 2
checkout=$PWD

fail() {
  printf '%s: %s\n' "$0" "$1" >&2
  exit 1
}

need() {
  command -v "$1" >/dev/null || fail "$1 is not on the PATH. $2"
}

# Makes a virtual environment with pip, from the Python in PYTHON or else python3.
new_environment() {
  "${PYTHON:-python3}" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
    fail "Python 3.11 or later is needed. Install it, or name it in PYTHON."
  "${PYTHON:-python3}" -m venv --clear "$1" ||
    fail "Python cannot make a virtual environment. On Debian, apt install python3-venv."
}

# Puts the pinned tools first on the PATH, after installing them if the pins have changed.
use_python_tools() {
  tools=$checkout/python/.venv
  if ! cmp -s python/requirements-dev.txt "$tools/installed.txt" || [ ! -x "$tools/bin/python" ]; then
    echo "Installing the Python tools in $tools" >&2
    new_environment "$tools"
    "$tools/bin/python" -m pip install -q --disable-pip-version-check --no-compile \
      -r python/requirements-dev.txt
    cp python/requirements-dev.txt "$tools/installed.txt"
  fi
  PATH=$tools/bin:$PATH
}
