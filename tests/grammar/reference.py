"""A slow, plain matcher that tries every split, straight from the productions as written. It shares no automaton."""

from functools import cache

from pcepdissect.grammar.syntax import Group, Name, Production
from pcepdissect.grammar.terms import OTHER

EXTENSIONS = {"+=": " ", "|=": "|", "&=": "&"}


class Reference:
    """An object is a name and a tuple of (field, value) pairs."""

    def __init__(self, rulebook, message):
        self.rulebook, self.root = rulebook, rulebook.messages[message]
        self.expand, self.names, self.match = cache(self.expand), cache(self.names), cache(self.match)

    def expand(self, node):
        """A node is a production, or an expression with the production that it is in. Gives operator and operands."""
        if isinstance(node, Production):
            node, additions = (node.body, node), self.rulebook.additions(node)
            for addition in additions:
                node = EXTENSIONS[addition.operator], (node, (addition.body, addition))
            return " ", (node,)
        first, second = node
        if isinstance(first, Group):
            return first.operator, tuple((item, second) for item in first.items)
        if isinstance(first, Name):
            meaning = self.rulebook.resolve(first, second)
            if isinstance(meaning, str):
                return "object", (meaning, first.conditions)
            return " ", (meaning,) if meaning else ()
        return node

    def names(self, node):
        found, seen, pending = set(), set(), [node]
        while pending:
            if (node := pending.pop()) not in seen:
                seen.add(node)
                operator, operands = self.expand(node)
                if operator == "object":
                    found.add(operands[0])
                else:
                    pending += operands
        return frozenset(found)

    def accepts(self, objects):
        known = self.names(self.root)
        return self.match(self.root, tuple((name if name in known else OTHER, fields) for name, fields in objects))

    def match(self, node, word):
        if not {name for name, _ in word} <= self.names(node):
            return False
        operator, operands = self.expand(node)
        if operator == "object":
            return len(word) == 1 and all((dict(word[0][1])[f] in values) == equal for f, equal, values in operands[1])
        if operator == "|":
            return any(self.match(operand, word) for operand in operands)
        if operator == "[]":
            return not word or self.match(operands[0], word)
        if operator == "&":
            return all(self.match(o, tuple(x for x in word if x[0] in self.names(o))) for o in operands)
        if operator == "...":
            cuts = range(1, len(word))
            return self.match(operands[0], word) or any(self.split(operands[0], node, word, cut) for cut in cuts)
        if len(operands) < 2:
            return self.match(operands[0], word) if operands else not word
        head, tail = operands[0], (operator, operands[1:])
        if operator == "||" and (self.match(head, word) or self.match(tail, word)):
            return True
        return any(self.split(head, tail, word, cut) for cut in range(len(word) + 1))

    def split(self, head, tail, word, cut):
        return self.match(head, word[:cut]) and self.match(tail, word[cut:])

    def generate(self, node, random, make):
        """A message derived from the productions. Merged orders are shuffled together blindly, so it may not fit."""
        operator, operands = self.expand(node)
        if operator == "object":
            return [make(*operands)]
        if operator == "&":
            word, covered = [], set()
            for operand in operands:
                for one in self.generate(operand, random, make):
                    if one[0] not in covered and (not covered or random.random() < 0.5):
                        word.insert(random.randint(0, len(word)) if covered else len(word), one)
                covered |= self.names(operand)
            return word
        if operator == "|":
            operands = [random.choice(operands)]
        elif operator == "||":
            operands = [operand for operand in operands if random.random() < 0.5] or operands[:1]
        elif operator in ("[]", "..."):
            operands = operands * ((operator == "...") + (random.random() < 0.3))
        return [one for operand in operands for one in self.generate(operand, random, make)]
