"""Messages as words: "PCReq RP/p2mp EP/3 BW". A slash adds an object type, a flag that is set, or field=value."""

from functools import cache
from types import SimpleNamespace

from pcepdissect.grammar import load

SHORT = {"EP": "END-POINTS", "BW": "BANDWIDTH", "LB": "LOAD-BALANCING", "VENDOR": "VENDOR-INFORMATION", "?": None}
USUAL = {"object_type": 1, "i": 0, "path_key": 0, "p2mp": 0, "remove": 0, "error_type": 6}

profile = cache(load)


def thing(word):
    name, *settings = word.split("/")
    fields = dict(USUAL)
    for setting in settings:
        field, _, value = f"object_type={setting}".partition("=") if setting.isdigit() else setting.partition("=")
        fields[field] = int(value or 1)
    return SimpleNamespace(name=SHORT.get(name, name), **fields)


def read(line, grammar="rfc"):
    message, *words = line.split()
    return (profile(grammar) if isinstance(grammar, str) else grammar).read(message, [thing(word) for word in words])


def fits(line, grammar="rfc"):
    return not read(line, grammar).departures


def own(tmp_path, text, base="rfc", **options):
    path = tmp_path / "own.rbnf"
    path.write_text(text)
    return load(base, path=str(path), **options)
