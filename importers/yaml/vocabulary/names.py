"""How the format spells connections, and the hosts that components run on."""

import re

from ....metamodel.diagnostics import InputError
from ....metamodel.expression_syntax import unquote
from ....metamodel.paths import ModelPaths, spell_name
from ....metamodel.safety import Component, Implementation
from .keys import RECORD_KEY

End = tuple[str, ...]
"""One end of a connection: a part and its port, or a port of the component around the parts."""

_TOKEN = re.compile(r'"(?:[^"]|"")*"|->|[.,]|(?:(?!->)[^".,])+|"')
_NAME = re.compile(r'".*"|[^"<>]+', re.DOTALL)
_EXAMPLE = "Write it as in `sensor.value -> mcu.pressure, logger.in`."


def spell_end(end: End) -> str:
    return ".".join(map(spell_name, end))


def read_connection(text: str, *, may_be_deep: bool = False) -> tuple[list[End], list[End]]:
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
            if deep := [end for end in (*senders, *receivers) if end[2:] and not may_be_deep]:
                raise InputError(
                    f"'{spell_end(deep[0])}' reaches into a part, which a connection cannot",
                    hint=f"Connect a port of '{deep[0][0]}', and carry on in its own connections.",
                )
            return senders, receivers
    raise InputError(f"'{text}' is not a connection", hint=_EXAMPLE)


def spell_level_key(path: str) -> str:
    """A failure mode's key in the `allocation` block, where one key is taken by the record."""
    return f'"{path}"' if path == RECORD_KEY else path


def find_host(text: str, guest: Component, paths: ModelPaths) -> Component:
    """What `runs-on` names: the nearest such component, looking outwards from the guest.

    A path that begins with a dot starts at the outermost component.
    """
    return paths.components.find(_from_outermost(text, guest, paths))


def spell_host(host: Component, guest: Component, paths: ModelPaths) -> str:
    texts = (spell_name(host.name), whole := paths.components.spell(host))
    meant = ((each, _from_outermost(each, guest, paths)) for each in texts)
    fitting = (each for each, path in meant if paths.components.matches(path) == [host])
    return next(fitting, f".{whole}")


def _from_outermost(text: str, guest: Component, paths: ModelPaths) -> str:
    if text.startswith("."):
        return text[1:]
    while isinstance(scope := guest.eContainer(), Implementation):
        if paths.components.matches(inner := f"{paths.of(scope).exact}.{text}"):
            return inner
        guest = scope.eContainer()
    return text
