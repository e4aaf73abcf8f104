"""Failure logic as text: AND, OR and NOT as is usual, plus XOR, votes, constants and quoted names.

    or      = xor { ("OR" | "+") xor }
    xor     = and { "XOR" and }
    and     = unary { ("AND" | "*") unary }
    unary   = ("NOT" | "~" | "!") unary | "(" or ")" | "ATLEAST(" k { "," or } ")"
            | "FromAllocation(" operand ")" | "TRUE" | "FALSE" | operand
            | "ANY(" { name "." } name ")"
    operand = [ name "-" ] { name "." } name

The parser keeps its own stack, since generated logic can nest thousands of brackets deep.
"""

import re
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field

from .diagnostics import InputError
from .expressions import (
    AnyFailure,
    Constant,
    Deviation,
    Event,
    Expression,
    FromAllocation,
    Operation,
    Operator,
    all_of,
    any_of,
    fold,
)

OperandReader = Callable[[str], Expression]

_QUOTED = r'"(?:[^"]|"")*"'
_TOKEN = re.compile(rf'(?:{_QUOTED}|[^\s()+*~!,"&|<])+|\S')
_NAME = re.compile(rf'{_QUOTED}|[^."]+')
_OPERAND = re.compile(rf'(?:({_QUOTED}|[^-"]+)-)?((?:(?:{_NAME.pattern})\.)*(?:{_NAME.pattern}))')
_INFIX = {
    "OR": Operator.OR,
    "+": Operator.OR,
    "XOR": Operator.XOR,
    "AND": Operator.AND,
    "*": Operator.AND,
}
_NEGATIONS = {"NOT", "~", "!"}
_CONSTANTS = {"TRUE": Constant(True), "FALSE": Constant(False)}
_FUNCTIONS = {"ATLEAST", "FROMALLOCATION"}
_TEMPORAL = {"PAND", "POR", "SAND", "<", "|", "&"}
_SYNTAX = {*_INFIX, *_NEGATIONS, *_TEMPORAL, "(", ")", ",", '"'}
_ADDED_WORDS = {*_CONSTANTS, "XOR", "PAND", "POR", "SAND"}
"""The keywords that other tools do not know, and so allow as names."""
_ADDED_WORD = re.compile(rf"\b(?:{'|'.join(sorted(_ADDED_WORDS))})\b", re.IGNORECASE)
"""Finds such a keyword. Only then must the names in scope be looked at, which may be thousands."""
_RESERVED = {*_SYNTAX, *_CONSTANTS, *_FUNCTIONS}


def read_operand(text: str) -> Expression:
    """Read `event`, `Part.event`, `Class-Port` or `Class-Part.Port`."""
    match = _OPERAND.fullmatch(text)
    if match is None:
        raise InputError(f"'{text}' is neither an event nor a deviation such as Omission-Port")
    *path, name = (unquote(each) for each in _NAME.findall(match[2]))
    if match[1] is None:
        return Event(name, tuple(path))
    return Deviation(unquote(match[1]), name, tuple(path))


def split_names(text: str) -> tuple[str, ...]:
    """The names of a dotted path, each of which may be in quotes."""
    return tuple(unquote(each) for each in _NAME.findall(text)) or (text,)


def parse_expression(
    text: str,
    operand: OperandReader = read_operand,
    declared: Iterable[str] = (),
    *,
    takes_any: bool = False,
) -> Expression:
    """Parse failure logic.

    `operand` turns the text of each operand into its meaning. A format whose names may hold blanks,
    dots or hyphens without quotes passes its own, which knows the names in scope. `declared`
    are the events in scope: one that is called TRUE, FALSE, XOR or like a temporal gate is that event.
    Only a reader that writes `ANY` out may take it.
    """
    names = _clashing_words(declared if _ADDED_WORD.search(text) else ())
    brackets = [_Bracket()]
    expects_operand = True
    for token in _tokens(text, names, {*_FUNCTIONS, "ANY"} if takes_any else _FUNCTIONS):
        word, bracket = "" if token in names else token.upper(), brackets[-1]
        if word in _TEMPORAL:
            raise InputError(
                f"'{token}' is a temporal gate, which asilkit does not analyse",
                hint="Cut sets have no order of events. Write AND or OR if that is what you mean.",
            )
        if expects_operand:
            if word in _NEGATIONS:
                bracket.negations += 1
            elif word.endswith("("):
                brackets.append(_Bracket(word.removesuffix("(")))
            elif word in _SYNTAX:
                raise _broken(f"an operand is missing before '{token}'", text)
            elif bracket.function == "ANY":
                bracket.add(AnyFailure(split_names(token)))
                expects_operand = False
            elif bracket.function == "ATLEAST" and not bracket.arguments:
                bracket.add(Event(token))  # The k of the vote, which names nothing.
                expects_operand = False
            else:
                bracket.add((token not in names and _CONSTANTS.get(token)) or operand(token))
                expects_operand = False
        elif word in _INFIX:
            bracket.continue_with(_INFIX[word])
            expects_operand = True
        elif word == "," and bracket.function == "ATLEAST":
            bracket.arguments.append(bracket.finish())
            expects_operand = True
        elif word == ")" and len(brackets) > 1:
            brackets.pop()
            brackets[-1].add(bracket.close(text))
        elif word == ")":
            raise _broken("a ')' closes nothing", text)
        else:
            raise _broken(f"an operator is missing before '{token}'", text)
    if expects_operand:
        raise _broken("an operand is missing at the end", text)
    if len(brackets) > 1:
        raise _broken("a '(' is never closed", text)
    return brackets[0].finish()


def format_expression(
    expression: Expression,
    operand: Callable[[Expression], str] | None = None,
    declared: Iterable[str] = (),
) -> str:
    """The text that `parse_expression` reads back, among the same `declared` events.

    `operand` spells the leaves, if given.
    """
    may_clash = bool(declared) and fold(
        expression,
        lambda each: isinstance(each, Constant),
        lambda gate, below: gate.operator is Operator.XOR or any(below),
    )
    spell, declared = operand or format_operand, sorted(declared if may_clash else ())
    names = _clashing_words(declared)
    words = {Operator.XOR: next((each for each in ("XOR", "xor") if each not in names), "xOr")}

    def leaf(value: Expression) -> tuple[str, bool]:
        text = spell(value)
        if isinstance(value, Constant) and text in names:
            event = quote(declared[0])
            return f"{event} {'OR' if value.value else 'AND'} NOT {event}", True
        return text, False

    def combine(operation: Operation, operands: list[tuple[str, bool]]) -> tuple[str, bool]:
        if operation.operator is Operator.ATLEAST:
            votes = ", ".join(text for text, _ in operands)
            return f"ATLEAST({operation.threshold}, {votes})", False
        texts = [f"({text})" if is_infix else text for text, is_infix in operands]
        if operation.operator is Operator.NOT:
            return f"NOT {texts[0]}", False
        return f" {words.get(operation.operator, operation.operator)} ".join(texts), True

    return fold(expression, leaf, combine)[0]


def format_operand(operand: Expression) -> str:
    match operand:
        case Constant(value):
            return "TRUE" if value else "FALSE"
        case Event(name, path):
            return ".".join(map(quote, (*path, name)))
        case Deviation(failure_class, port, path):
            return f"{quote(failure_class)}-{format_operand(Event(port, path))}"
        case FromAllocation(inner):
            return f"FromAllocation({format_operand(inner)})"
    raise TypeError(operand)


def quote(name: str) -> str:
    """A name as logic spells it: in quotes, unless it is a plain word."""
    if re.fullmatch(r"\w+", name) and name.upper() not in _RESERVED:
        return name
    return '"' + name.replace('"', '""') + '"'


def unquote(text: str) -> str:
    return text[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, text) else text


def _clashing_words(declared: Iterable[str]) -> set[str]:
    return {word for name in declared for word in name.split() if word.upper() in _ADDED_WORDS}


def _tokens(text: str, names: Container[str], functions: Container[str]) -> list[str]:
    """Symbols, `FUNCTION(` openers, and operands, which may be several words long."""
    tokens: list[str] = []
    operand_start: int | None = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "(" and tokens and tokens[-1].upper() in functions:
            tokens[-1] += token
            operand_start = None
        elif token.upper() in _SYNTAX and token not in names:
            tokens.append(token)
            operand_start = None
        elif operand_start is None:
            tokens.append(token)
            operand_start = match.start()
        else:
            tokens[-1] = text[operand_start : match.end()]
    return tokens


@dataclass
class _Bracket:
    """What has been read of one pair of brackets, by precedence."""

    function: str = ""
    negations: int = 0
    conjuncts: list[Expression] = field(default_factory=list)
    exclusives: list[Expression] = field(default_factory=list)
    disjuncts: list[Expression] = field(default_factory=list)
    arguments: list[Expression] = field(default_factory=list)

    def add(self, operand: Expression) -> None:
        self.conjuncts.append(
            Operation(Operator.NOT, (operand,)) if self.negations % 2 else operand
        )
        self.negations = 0

    def continue_with(self, operator: Operator) -> None:
        if operator is not Operator.AND:
            self.exclusives.append(all_of(self.conjuncts))
            self.conjuncts = []
        if operator is Operator.OR:
            first, *others = self.exclusives
            self.disjuncts.append(Operation(Operator.XOR, (first, *others)) if others else first)
            self.exclusives = []

    def finish(self) -> Expression:
        self.continue_with(Operator.OR)
        disjuncts, self.disjuncts = self.disjuncts, []
        return any_of(disjuncts)

    def close(self, text: str) -> Expression:
        match self.function, [*self.arguments, self.finish()]:
            case "", [inner]:
                return inner
            case "ANY", [AnyFailure() as inner]:
                return inner
            case "ANY", _:
                raise _broken("ANY takes one port or part, as in ANY(brake.force)", text)
            case "FROMALLOCATION", [Event() | Deviation() as inner]:
                return FromAllocation(inner)
            case "ATLEAST", [Event(k), *votes] if k.isdecimal() and 0 < int(k[:9]) <= len(votes):
                return Operation(Operator.ATLEAST, tuple(votes), int(k))
            case "ATLEAST", _:
                raise _broken("a vote needs a k from 1 to n, as in ATLEAST(2, a, b, c)", text)
        raise _broken("FromAllocation takes one event or deviation", text)


def _broken(cause: str, text: str) -> InputError:
    logic = " ".join(text.split())
    return InputError(f"{cause} in '{logic if len(logic) <= 120 else logic[:117] + '...'}'")
