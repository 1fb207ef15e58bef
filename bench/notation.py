"""Reads the formulas of `--format text` as a reader would, and writes them as TPTP.

Sorts are dropped, and every symbol gets a plain name, so nothing is special to a prover.
"""

import re
from collections.abc import Mapping

QUOTED = r"'(?:[^'\\]|\\.)*'" + r'|"(?:[^"\\]|\\.)*"'
TYPES = rf"\[(?:{QUOTED}|[^\]'\"])*\]"
SYMBOL = rf"(?:{QUOTED}|-?\d+(?:[./]\d+)?(?:[eE]-?\d+)?|[$\w]+)(?:{TYPES})?"
TOKEN = re.compile(rf"{SYMBOL}|\S")
RELATIONS = ("<", "≤", ">", "≥")
OPERATIONS = ("+", "\N{MINUS SIGN}", "·", "/")
JUNCTIONS = {"∧": "&", "\N{LOGICAL OR}": "|"}
ARROWS = {"→": "=>", "↔": "<=>"}
TRUTHS = {"\N{DOWN TACK}": "$true", "⊥": "$false", "Contradiction": "$false"}


class Misreading(Exception):
    """The text breaks its own rules."""


class Reader:
    """Reads one line. `elements` gives the TPTP term for each name that is in scope."""

    def __init__(self, text: str, elements: Mapping[str, str], symbols: dict[str, str]) -> None:
        self.tokens = [*TOKEN.findall(text), ""]
        self.position = 0
        self.elements = dict(elements)
        self.symbols = symbols

    def peek(self) -> str:
        return str(self.tokens[self.position])

    def next(self) -> str:
        if not self.peek():
            raise Misreading("the line ends too soon")
        self.position += 1
        return str(self.tokens[self.position - 1])

    def accept(self, words: str) -> bool:
        wanted = TOKEN.findall(words)
        is_there = self.tokens[self.position : self.position + len(wanted)] == wanted
        self.position += len(wanted) * is_there
        return is_there

    def expect(self, words: str) -> None:
        if not self.accept(words):
            raise Misreading(f"expected {words!r}, found {self.peek()!r}")

    def declaration(self) -> str:
        """A new name, with its sort if it has one."""
        name = self.next()
        if name in self.elements or not name[0].isupper():
            raise Misreading(f"{name} is no new name")
        if self.accept(":"):
            self.next()
            depth = 0
            while depth or self.peek() == "(":
                depth += {"(": 1, ")": -1}.get(self.next(), 0)
        self.elements[name] = name
        return name

    def declarations(self) -> list[str]:
        names = [self.declaration()]
        while self.peek()[:1].isupper() or (
            self.peek() == "," and self.tokens[self.position + 1][:1].isupper() and self.accept(",")
        ):
            names.append(self.declaration())
        return names

    def formula(self) -> str:
        left = self.junction()
        if self.peek() in ARROWS:
            return f"({left} {ARROWS[self.next()]} {self.junction()})"
        return left

    def junction(self) -> str:
        parts, sign = [self.unary()], self.peek()
        while sign in JUNCTIONS and self.accept(sign):
            parts.append(self.unary())
        return "(" + f" {JUNCTIONS[sign]} ".join(parts) + ")" if parts[1:] else parts[0]

    def unary(self) -> str:
        if self.accept("¬"):
            return f"~ ({self.unary()})"
        if self.peek() in TRUTHS:
            return TRUTHS[self.next()]
        if self.peek() in ("∀", "∃"):
            sign, outer = "!" if self.next() == "∀" else "?", dict(self.elements)
            names = self.declarations()
            self.expect(".")
            body, self.elements = self.formula(), outer
            return quantify(sign, names, body)
        if self.peek() == "(" and not self.opens_term():
            self.next()
            inner = self.formula()
            self.expect(")")
            return inner
        left = self.term()
        if self.peek() in ("=", "≠"):
            return f"({left} {'=' if self.next() == '=' else '!='} {self.term()})"
        if self.peek() in RELATIONS:
            return "p" + self.apply(self.next(), [left, self.term()])
        return "p" + left

    def opens_term(self) -> bool:
        depth = 0
        for position in range(self.position, len(self.tokens)):
            depth += {"(": 1, ")": -1}.get(self.tokens[position], 0)
            if not depth:
                return self.tokens[position + 1] in OPERATIONS
        return False

    def term(self) -> str:
        left = self.operand()
        if self.peek() in OPERATIONS:
            return self.apply(self.next(), [left, self.operand()])
        return left

    def operand(self) -> str:
        name = self.next()
        if name == "(":
            inner = self.term()
            self.expect(")")
            return inner
        if name[0].isupper():
            if name not in self.elements:
                raise Misreading(f"{name} is not in scope")
            return self.elements[name]
        arguments = []
        if self.accept("("):
            arguments.append(self.term())
            while self.accept(","):
                arguments.append(self.term())
            self.expect(")")
        return self.apply(name, arguments)

    def apply(self, name: str, arguments: list[str]) -> str:
        symbol = self.symbols.setdefault(f"{name}/{len(arguments)}", f"s{len(self.symbols)}")
        return f"{symbol}({','.join(arguments)})" if arguments else symbol


def quantify(sign: str, names: list[str], body: str) -> str:
    return f"({sign}[{','.join(names)}]: ({body}))" if names else body
