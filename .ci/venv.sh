# Sourced with $root set. `prepare NAME EXTRAS` installs the checkout into .venv, again whenever setup.cfg changes.
prepare() {
    [ -x "$root/.venv/bin/pip" ] || "${PYTHON:-python3}" -m venv "$root/.venv"
    if ! cmp -s "$root/setup.cfg" "$root/.venv/installed-$1"; then
        echo "Installing into .venv ..." >&2
        "$root/.venv/bin/pip" install --quiet --disable-pip-version-check --editable "$root$2" >&2
        "$root/.venv/bin/python" -m compileall -q "$root/pcepdissect"
        cp "$root/setup.cfg" "$root/.venv/installed-$1"
    fi
}
