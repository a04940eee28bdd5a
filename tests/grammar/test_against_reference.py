import random
from collections import Counter
from types import SimpleNamespace

import pytest

from pcepdissect.grammar.names import MESSAGES, OBJECTS
from pcepdissect.grammar.piecewise import repair_piecewise
from pcepdissect.grammar.placing import Placing
from pcepdissect.grammar.repair import repair
from pcepdissect.grammar.terms import OTHER
from pcepdissect.layers.registry import PROFILES
from tests.grammar.reference import Reference
from tests.grammar.shorthand import USUAL, profile

VALUES = {"object_type": range(1, 6), "error_type": (3, 4, 6)}
LONGEST = 11


def maker(rng):
    def make(name, conditions=()):
        fields = dict(USUAL)
        for field, equal, values in conditions:
            fields[field] = rng.choice([v for v in VALUES.get(field, (0, 1)) if (v in values) == equal])
        return "NO-PATH" if name == OTHER else name, tuple(fields.items())

    return make


def mutated(word, names, rng):
    word, at = list(word), rng.randrange(len(word) + 1)
    how = rng.choice(["insert", "stranger"] + ["drop", "repeat", "move", "move", "field"] * (at < len(word)))
    if how in ("insert", "stranger"):
        word.insert(at, maker(rng)(rng.choice(names if how == "insert" and names else OBJECTS)))
    elif how == "field":
        field = rng.choice(list(USUAL))
        word[at] = word[at][0], tuple({**dict(word[at][1]), field: rng.choice(VALUES.get(field, (0, 1)))}.items())
    else:
        one = word[at] if how == "repeat" else word.pop(at)
        if how != "drop":
            word.insert(rng.randrange(len(word) + 1), one)
    return word


def samples(reference, rng, count):
    names = sorted(reference.names(reference.root))
    while count:
        word = reference.generate(reference.root, rng, maker(rng))
        if len(word) <= LONGEST:
            count -= 1
            yield word
            for _ in range(2):
                yield (word := mutated(word, names, rng))


def things(word):
    return [SimpleNamespace(name=name, **dict(fields)) for name, fields in word]


def cases():
    drafted = ("Open", "Keepalive", "PCReq", "PCRep", "PCNtf", "PCErr", "PCMonReq", "PCMonRep")
    everything = [("rfc", message) for message in MESSAGES] + [("grammar-draft", message) for message in drafted]
    return everything + [(name, message) for name in PROFILES[2:] for message in ("PCReq", "PCRep")]


@pytest.mark.parametrize(("name", "message"), cases())
def test_automaton_equals_the_reference(name, message, count=30):
    grammar = profile(name)
    reference, verdicts = Reference(grammar.rulebook, message), Counter()
    for word in samples(reference, random.Random(message), count):
        accepted = reference.accepts(word)
        verdicts[accepted] += 1
        assert (not grammar.read(message, things(word)).departures) == accepted, [name for name, _ in word]
    assert min(verdicts[True], verdicts[False]) >= count // 3


@pytest.mark.parametrize("name", ["rfc", "grammar-draft"])
@pytest.mark.parametrize("message", ["PCReq", "PCRep", "PCRpt", "PCUpd", "PCInitiate"])
def test_a_long_message_is_repaired_piecewise(name, message, count=12):
    automaton = profile(name).automaton(message)
    words = samples(Reference(automaton.rulebook, message), random.Random(name), count)
    symbols = [automaton.symbol_of(one) for word in words for one in things(word)]
    items = repair_piecewise(automaton, symbols)
    assert automaton.accepts(item.fitted for item in items if item.edit != "dropped")
    assert sorted(item.position for item in items if item.edit != "added") == list(range(len(symbols)))


@pytest.mark.parametrize(("name", "message"), cases())
def test_a_repair_fits_and_loses_no_object(name, message, count=15):
    grammar = profile(name)
    automaton = grammar.automaton(message)
    for word in samples(Reference(grammar.rulebook, message), random.Random(name), count):
        symbols = [automaton.symbol_of(one) for one in things(word)]
        items = repair(automaton, symbols)
        assert automaton.accepts(item.fitted for item in Placing(automaton, items).kept), word
        assert sorted(item.position for item in items if item.edit != "added") == list(range(len(word)))
        members = [index for part in grammar.read(message, things(word)).parts for index in part.members]
        assert len(members) == len(set(members))
        if message in ("PCRpt", "PCUpd", "PCInitiate", "PCErr", "PCNtf"):
            assert sorted(members) == list(range(len(word)))
