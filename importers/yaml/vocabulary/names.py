"""How the format spells connections, and the paths by which one element refers to another."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Generic, NamedTuple, TypeVar

from ....metamodel.diagnostics import InputError, abridged, suggestion
from ....metamodel.expression_syntax import unquote
from ....metamodel.instances import current_implementation
from ....metamodel.safety import Component, FailureMode, Implementation, SafetyModel
from .keys import RECORD_KEY

T = TypeVar("T")
End = tuple[str, ...]
"""One end of a connection: a part and its port, or a port of the component around the parts."""

_TOKEN = re.compile(r'"(?:[^"]|"")*"|->|[.,]|(?:(?!->)[^".,])+|"')
_NAME = re.compile(r'".*"|[^"<>]+', re.DOTALL)
_EXAMPLE = "Write it as in `sensor.value -> mcu.pressure, logger.in`."


def spell_name(name: str) -> str:
    """A name as one step of a path: in double quotes if it holds what parts the steps."""
    is_plain = (
        name not in ("", RECORD_KEY)
        and name == name.strip()
        and not re.search(r'[.,"\[\]<>]', name)
    )
    return name if is_plain else '"' + name.replace('"', '""') + '"'


def spell_end(end: End) -> str:
    return ".".join(map(spell_name, end))


def read_connection(text: str) -> tuple[list[End], list[End]]:
    """The senders and the receivers of `a.out -> b.in, c.in`."""
    sides: list[list[list[str]]] = [[[]]]
    expects_name = True
    for token in filter(None, map(str.strip, _TOKEN.findall(text))):
        is_name = token not in ("->", ".", ",")
        if is_name != expects_name or (is_name and not _NAME.fullmatch(token)):
            break
        expects_name = not is_name
        if is_name:
            sides[-1][-1].append(unquote(token))
        elif token == ",":
            sides[-1].append([])
        elif token == "->":
            sides.append([[]])
    else:
        if len(sides) == 2 and not expects_name:
            senders, receivers = ([tuple(end) for end in side] for side in sides)
            if deep := [end for end in (*senders, *receivers) if len(end) > 2]:
                raise InputError(
                    f"'{spell_end(deep[0])}' reaches into a part, which a connection cannot",
                    hint=f"Connect a port of '{deep[0][0]}', and carry on in its own connections.",
                )
            return senders, receivers
    raise InputError(f"'{text}' is not a connection", hint=_EXAMPLE)


class ElementPath(NamedTuple):
    """Where a component or a failure mode is, from the outermost component."""

    plain: str = ""
    """As results name it: `controller.primary.Fault`."""
    exact: str = ""
    """With the alternatives that it lies in: `controller[Dual].primary.Fault`."""
    is_in_use: bool = True

    def to(self, name: str) -> "ElementPath":
        plain, exact = (f"{each}." if each else "" for each in (self.plain, self.exact))
        return self._replace(plain=plain + name, exact=exact + spell_name(name))


class PathIndex(Generic[T]):
    """Elements of one kind by their paths. The plain path will do where only one element has it."""

    def __init__(self, kind: str, paths: dict[T, ElementPath], prefers_in_use: bool = False):
        self.kind, self.paths = kind, paths
        self._exact = {path.exact or ".": each for each, path in paths.items()}
        self._plain: dict[str, list[T]] = defaultdict(list)
        for each, path in paths.items():
            if path.is_in_use or not prefers_in_use:
                self._plain[path.plain].append(each)

    def matches(self, text: str) -> list[T]:
        return [self._exact[text]] if text in self._exact else self._plain.get(text, [])

    def find(self, text: str) -> T:
        match self.matches(text):
            case [only]:
                return only
            case []:
                hint = suggestion(text, self._plain)
                raise InputError(f"there is no {self.kind} '{text}'", hint=hint)
            case several:
                exact = abridged([self.paths[each].exact for each in several])
                raise InputError(
                    f"'{text}' could be more than one {self.kind}", hint=f"Say which: {exact}."
                )

    def spell(self, element: T) -> str:
        path = self.paths[element]
        is_clear = path.plain != RECORD_KEY and self.matches(path.plain) == [element]
        return (path.plain if is_clear else path.exact) or "."


class ModelPaths:
    """The paths of all components and basic events, also of those in alternatives."""

    def __init__(self, model: SafetyModel, *, with_versions: bool = False) -> None:
        """`with_versions` is the view of the `allocation` block, which is about the design in use."""
        parts: dict[Implementation, list[Component]] = defaultdict(list)
        for module in model.modules:
            if with_versions and module.choice and module.failure_mode:
                parts[module.failure_mode.eContainer()] += module.choice.parts
        components, events = {model.system: ElementPath()}, dict[FailureMode, ElementPath]()
        self._around: dict[Component, tuple[ElementPath, Component]] = {}
        pending = [model.system]
        for component in pending:
            for each in component.implementations:
                path = components[component]
                if len(component.implementations) > 1:
                    is_in_use = path.is_in_use and each is current_implementation(component)
                    exact = f"{path.exact}[{spell_name(each.name)}]"
                    path = ElementPath(path.plain, exact, is_in_use)
                events |= {mode: path.to(mode.name) for mode in each.failure_modes}
                for part in (*each.components, *parts.get(each, ())):
                    components[part], self._around[part] = path.to(part.name), (path, component)
                    pending.append(part)
        self.components = PathIndex("component", components, with_versions)
        self.events = PathIndex("failure mode", events, with_versions)

    def host(self, text: str, guest: Component) -> Component:
        """What `runs-on` names: the nearest such component, looking outwards from the guest.

        A path that begins with a dot starts at the outermost component.
        """
        return self.components.find(self._from_outermost(text, guest))

    def spell_host(self, host: Component, guest: Component) -> str:
        texts = (spell_name(host.name), whole := self.components.spell(host))
        meant = ((each, self._from_outermost(each, guest)) for each in texts)
        fitting = (each for each, path in meant if self.components.matches(path) == [host])
        return next(fitting, f".{whole}")

    def _from_outermost(self, text: str, guest: Component) -> str:
        if text.startswith("."):
            return text[1:]
        inner = (f"{scope.exact}.{text}" for scope in self._scopes(guest))
        return next(filter(self.components.matches, inner), text)

    def _scopes(self, component: Component) -> Iterator[ElementPath]:
        while component in self._around:
            scope, component = self._around[component]
            yield scope
