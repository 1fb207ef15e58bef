"""Reads a text proof as natural deduction, with none of copcert's code.

It gives one small problem for each line, whose only axioms are what the line cites. Elements are
free variables there, which the problem binds around everything.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from notation import QUOTED, Misreading, Reader, quantify

NAME = rf"(?:{QUOTED}|[\w+.-]+)(?:#\d+)?"
CONTINUATION = 4


@dataclass
class Row:
    number: str
    column: int
    text: str


@dataclass
class Block:
    """The proof of the theorem, a claim or a case."""

    column: int
    number: str
    claim: str | None
    fixed: list[str] = field(default_factory=list)
    taken: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    facts: dict[str, str] = field(default_factory=dict)
    last: str = "$true"

    def summary(self) -> str:
        """What the block shows to those outside it."""
        assumed = " & ".join(["$true", *self.assumed])
        return quantify("!", self.fixed, f"(({assumed}) => {quantify('?', self.taken, self.last)})")


def rows(text: str) -> list[Row]:
    """The lines, each with its continuations."""
    found: list[Row] = []
    for row in text.splitlines():
        start = re.match(r" *(?:(\(\d+\)) +)?", row)
        if not row or row.startswith("%") or not start:
            continue
        if found and not start[1] and start.end() >= found[-1].column + CONTINUATION:
            found[-1].text += " " + row.strip()
        else:
            found.append(Row(start[1] or "", start.end(), row[start.end() :]))
    return found


class Argument:
    def __init__(self, text: str) -> None:
        self.symbols: dict[str, str] = {}
        self.blocks: list[Block] = []
        self.axioms: dict[str, str] = {}
        self.obligations: list[tuple[str, str]] = []
        self.rows = rows(text)[::-1]
        self.place = ""
        try:
            self.read()
        except Misreading as error:
            raise Misreading(f"{self.place}: {error}") from error

    def reader(self, text: str, more: list[str] | None = None) -> Reader:
        names = [name for block in self.blocks for name in block.fixed + block.taken]
        return Reader(text, {name: name for name in names + (more or [])}, self.symbols)

    def whole(self, text: str) -> str:
        reader = self.reader(text + " ∎")
        formula = reader.formula()
        reader.expect("∎")
        return formula

    def demand(self, premises: list[str], goal: str, more: list[str] | None = None) -> None:
        names = list(self.reader("", more).elements)
        claim = quantify("!", names, f"(({' & '.join(['$true', *premises])}) => {goal})")
        self.obligations.append((self.place, f"fof(line, conjecture, {claim})."))

    def read(self) -> None:
        while (row := self.rows.pop()).text != "Proof":
            if named := re.fullmatch(rf"(Theorem )?({NAME}): (.*)", row.text):
                self.place = named[2]
                is_refutation = named[3] == "the axioms contradict each other."
                formula = "$false" if is_refutation else self.whole(named[3])
                if named[1]:
                    self.blocks.append(Block(0, "the theorem", formula))
                else:
                    self.axioms[named[2]] = formula
        while (row := self.rows.pop()).text != "∎":
            while row.column <= self.blocks[-1].column:
                self.close()
            self.place = row.number
            if row.number:
                self.line(row)
        while self.blocks:
            self.close()

    def close(self) -> None:
        block = self.blocks.pop()
        self.place = block.number
        if block.claim:
            self.demand([block.summary()], block.claim)
        if self.blocks and block.claim:
            self.state(block.number, block.claim)
        elif self.blocks:
            self.blocks[-1].facts["case " + block.number] = block.summary()

    def state(self, number: str, formula: str) -> None:
        self.blocks[-1].facts[number] = self.blocks[-1].last = formula

    def reasons(self, reader: Reader) -> Iterator[str]:
        reader.expect("by")
        known = self.axioms | {key: it for block in self.blocks for key, it in block.facts.items()}
        prefix = ""
        while reader.peek():
            if reader.accept("the cases"):
                prefix = "case "
            if not any(map(reader.accept, (",", "pure logic", "the LK proof"))):
                name = reader.next()
                if name == "(" or reader.peek() == "#":
                    name += reader.next() + reader.next()
                if prefix + name not in known:
                    raise Misreading(f"{name} cannot be cited here")
                yield known[prefix + name]

    def line(self, row: Row) -> None:
        reader, block = self.reader(row.text), self.blocks[-1]
        if reader.accept("Claim:"):
            self.blocks.append(Block(row.column, row.number, self.whole(row.text[6:])))
        elif reader.accept("Case"):
            self.blocks.append(Block(row.column, row.number, None, assumed=[reader.formula()]))
            self.state(row.number, self.blocks[-1].assumed[0])
        elif reader.peek() in ("Fix", "Assume", "Suppose"):
            self.hypothesis(row, reader)
        elif row.text.endswith("if there is one."):
            self.definition(row, reader)
        elif reader.accept("Let"):
            block.taken.append(reader.declaration())
        elif reader.accept("Take"):
            names = reader.declarations()
            reader.expect("with")
            body = reader.formula()
            self.demand(list(self.reasons(reader)), quantify("?", names, body))
            block.taken += names
            self.state(row.number, body)
        elif row.text.endswith(", since"):
            self.chain(row, reader)
        else:
            formula = reader.formula()
            if not reader.accept("by distinct values"):
                self.demand(list(self.reasons(reader)), formula)
            elif not re.match(r"""(["\d-].*) ≠ (?!\1 )["\d-]""", row.text):
                raise Misreading("these are no distinct values")
            self.state(row.number, formula)

    def hypothesis(self, row: Row, reader: Reader) -> None:
        block = self.blocks[-1]
        if reader.accept("Fix"):
            block.fixed += reader.declarations()
        if any(map(reader.accept, ("and assume", "Assume", "Suppose, for a contradiction,"))):
            block.assumed.append(reader.formula())
            self.state(row.number, block.assumed[-1])
        reader.expect(".")
        if (
            set(re.findall(r"\w+", " ".join(block.assumed[-1:])))
            & {*block.taken}
            & {*reader.tokens}
        ):
            raise Misreading("a hypothesis speaks of an element that was taken")

    def definition(self, row: Row, reader: Reader) -> None:
        parameters = reader.declarations() if reader.accept("For all") else []
        reader.expect(", let" if parameters else "Let")
        known = len(self.symbols)
        term = reader.term()
        is_new = len(self.symbols) > known
        reader.expect("be some")
        name = reader.declaration()
        reader.expect("with")
        start, body = reader.position, reader.formula()
        reader.position, reader.elements[name] = start, term
        if not is_new or re.search(rf"\b{term.split('(')[0]}\b", body):
            raise Misreading("the function is not new")
        choice = f"({quantify('?', [name], body)} => {reader.formula()})"
        self.state(row.number, quantify("!", parameters, choice))

    def chain(self, row: Row, head: Reader) -> None:
        names = head.declarations() if head.accept("∀") else []
        head.accept(".")
        first = head.term()
        head.expect("=")
        last, terms = head.term(), [self.reader(self.rows.pop().text, names).term()]
        while self.rows[-1].text.startswith("= "):
            reader = self.reader(self.rows.pop().text[2:], names)
            terms.append(reader.term())
            self.demand(list(self.reasons(reader)), f"{terms[-2]} = {terms[-1]}", names)
        if (terms[0], terms[-1]) != (first, last):
            raise Misreading("the chain has other ends than its statement")
        self.state(row.number, quantify("!", names, f"({first} = {last})"))
