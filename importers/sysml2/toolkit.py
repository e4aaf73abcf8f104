"""Parse SysML v2 with Open-MBEE's package `sysml`. No other module touches it.

Only the standard library that it carries is used: its `standard_library_json` would download.
"""

import os
import re
import tempfile
from collections.abc import Iterator
from typing import Any

from ...files.source import SourceFile
from ...metamodel.diagnostics import InputError, Location
from .elements import Chain, SysmlElement
from .outline import Outline, TextStatement

_FLAGS = {"abstract": "isAbstract", "composite": "isComposite", "end": "isEnd"}


def parse(sources: list[SourceFile], *, needs_library: bool = True) -> list[SysmlElement]:
    """Parse the files, and return the outermost namespace of each."""
    location = Location(str(sources[0].path))
    try:
        import sysml
    except ImportError:
        hint = 'Install it with: pip install "asilkit[sysml]"'
        raise InputError("reading SysML v2 needs the extra `sysml`", location, hint=hint) from None
    outlines = [Outline(each) for each in sources]
    texts = {f"{n}{each.path.suffix.lower()}": each.text for n, each in enumerate(sources)}
    try:
        model, _ = _load(sysml, texts)
        if model is None:
            raise _syntax_error(sysml, sources, outlines)
        # Loading the library takes a hundred times as long as a small model does.
        if needs_library and any(_unresolved(sysml, each) for each in model.all()):
            model = sysml.Model.from_toolkit(sources=texts, library_dir=sysml.standard_library())
        return _Conversion(sysml, model, sources, outlines).files
    except (sysml.SdkError, OSError) as error:
        raise InputError(f"the package `sysml` cannot read this model: {error}", location) from None


def _load(sysml: Any, texts: dict[str, str]) -> tuple[Any, str]:
    """The model, or else None and the reason, which the toolkit only prints to standard error."""
    with tempfile.TemporaryFile() as printed:
        standard_error = os.dup(2)
        os.dup2(printed.fileno(), 2)
        try:
            return sysml.Model.from_toolkit(sources=texts), ""
        except sysml.SdkError as error:
            printed.seek(0)
            reason = printed.read().decode(errors="replace").split("does not parse: ", 1)[-1]
            return None, " ".join(reason.split()) or str(error)
        finally:
            os.dup2(standard_error, 2)
            os.close(standard_error)


def _syntax_error(sysml: Any, sources: list[SourceFile], outlines: list[Outline]) -> InputError:
    for source, outline in zip(sources, outlines, strict=True):
        name = f"model{source.path.suffix.lower()}"
        if reason := _load(sysml, {name: source.text})[1]:
            line = outline.line_of_mistake(lambda text, name=name: _load(sysml, {name: text})[0])  # type: ignore[misc]
            message = f"this is not valid SysML v2: {reason}"
            return InputError(message, Location(str(source.path), line))
    return InputError("the files cannot be read as one model", Location(str(sources[0].path)))


def _unresolved(sysml: Any, native: Any) -> str | None:
    """The name that a relationship states, if it leads nowhere."""
    if isinstance(native, sysml.Relationship) and not isinstance(native, sysml.Type):
        try:
            _ = native.isImplied or (native.source, native.target)
        except sysml.UnresolvedReference as error:
            found = re.search(r"reference (.*) did not resolve", str(error))
            return found[1].removeprefix("'").removesuffix("'") if found else str(error)
        except sysml.NotImplementedInToolkit:
            pass  # Only of relationships that the toolkit derives, which name nothing.
    return None


def _allows_none(sysml: Any, multiplicity: Any) -> bool:
    """Whether a multiplicity may be zero: `[*]` is `[0..*]`, and a computed bound may be anything."""
    bounds = multiplicity.ownedMember
    return not (bounds and isinstance(bounds[0], sysml.LiteralInteger) and bounds[0].value > 0)


class _Conversion:
    """Converts the toolkit's elements to SysmlElements. Those of the standard library get no members."""

    def __init__(
        self, sysml: Any, model: Any, sources: list[SourceFile], outlines: list[Outline]
    ) -> None:
        self._sysml, self._model = sysml, model
        self._elements: dict[int, SysmlElement] = {}
        """The converted elements, by the toolkit's handle."""
        self._own: list[tuple[SysmlElement, Any]] = []
        self.files = [
            self._add(root, None, Location(str(source.path)))
            for root, source in zip(model.roots, sources, strict=True)
        ]
        for element, native in self._own:
            self._relate(element, native)
        for element, _ in self._own:
            _mark_ports(element)
        for native in model.all():
            if name := _unresolved(sysml, native):
                while native.backend_handle not in self._elements:
                    native = getattr(native, "owningRelatedElement", None) or native.owner
                self._elements[native.backend_handle].unresolved.append(name)
        for file, outline in zip(self.files, outlines, strict=True):
            _locate(file, outline.top)

    def _add(self, native: Any, owner: SysmlElement | None, location: Location) -> SysmlElement:
        sysml = self._sysml
        element = SysmlElement(native.metaclass_name, self._name(native), owner, location)
        self._elements[native.backend_handle] = element
        self._own.append((element, native))
        element.direction = getattr(native, "direction", None)
        element.flags = {flag for flag, key in _FLAGS.items() if getattr(native, key, False)}
        if isinstance(native, sysml.Connector):
            if element.kind not in ("SuccessionAsUsage", "Succession"):
                element.flags.add("connector")
        elif isinstance(native, sysml.ConstraintUsage):
            element.flags.add("requirement")
        elif isinstance(native, sysml.Step):
            element.flags.add("behaviour")
        for membership in native.ownedRelationship:
            if not isinstance(membership, sysml.OwningMembership) or membership.isImplied:
                continue
            member = membership.ownedMemberElement
            if isinstance(membership, sysml.FeatureValue):
                element.literal = member.value if isinstance(member, sysml.LiteralString) else ""
            elif isinstance(member, sysml.Multiplicity):
                bound = member.ownedMember[-1] if member.ownedMember else None
                if not (isinstance(bound, sysml.LiteralInteger) and bound.value <= 1):
                    element.flags.add("multiple")
                element.flags.add("optional" if _allows_none(sysml, member) else "required")
            elif isinstance(member, sysml.Namespace | sysml.Dependency) and not isinstance(
                member, sysml.ConjugatedPortDefinition
            ):
                element.members.append(inner := self._add(member, element, location))
                if isinstance(membership, sysml.VariantMembership):
                    inner.flags.add("variant")
                    inner.generals.append(element)
                if membership.visibility == "private":
                    inner.flags.add("private")
        return element

    def _name(self, native: Any) -> str:
        try:
            return str(native.name or native.shortName or "")
        except self._sysml.SdkError:
            return str(native.declaredName or "")

    def _relate(self, element: SysmlElement, native: Any) -> None:
        sysml = self._sysml
        for relation in native.ownedRelationship:
            if isinstance(relation, sysml.FeatureValue):
                element.refers_to += self._values(relation.ownedMemberElement)
                element.mentions += self._mentions(relation.ownedMemberElement)
            elif isinstance(relation, sysml.Specialization) and (
                not relation.isImplied or isinstance(relation, sysml.Redefinition)
            ):
                self._specialise(element, relation)
        if isinstance(native, sysml.Dependency) and not _unresolved(sysml, native):
            element.mentions += ((self._element(e),) for e in (*native.client, *native.supplier))
        elif isinstance(native, sysml.FeatureReferenceExpression | sysml.FeatureChainExpression):
            element.mentions += self._values(native)
        if "variant" in element.flags and element.kind == "ReferenceUsage":
            self._find_variant(element, native)

    def _specialise(self, element: SysmlElement, relation: Any) -> None:
        sysml = self._sysml
        if isinstance(relation, sysml.CrossSubsetting):
            return
        is_conjugated = isinstance(relation, sysml.ConjugatedPortTyping)
        if is_conjugated and not _unresolved(sysml, relation):
            chain = self._chain(relation, "portDefinition")
        else:
            chain = self._chain(relation, "general")
        general, is_redefinition = chain[-1], isinstance(relation, sysml.Redefinition)
        if relation.isImplied and not (general and general.owner):
            return
        is_chained = len(chain) > 1
        if isinstance(relation, sysml.ReferenceSubsetting) or (is_chained and not is_redefinition):
            element.refers_to.append(chain)
        elif general is None or is_chained:
            element.lacks_general = True
        else:
            element.generals.append(general)
            element.redefines += [general] * is_redefinition
            element.conjugates += [general] * is_conjugated

    def _find_variant(self, variant: SysmlElement, native: Any) -> None:
        """Resolve `variant x;` to the `x` further out, which the toolkit mistakes for a declaration."""
        scope = native.owner.owner
        while scope is not None and not variant.refers_to:
            prefix = f"{scope.qualifiedName}::" if scope.qualifiedName else ""
            found = self._model.resolve(f"{prefix}'{variant.name}'")
            if found is not None and found != native:
                variant.generals.append(self._element(found))
                variant.refers_to.append((self._element(found),))
            scope = scope.owner
        if not variant.refers_to:
            variant.unresolved.append(variant.name)
            variant.lacks_general = True

    def _values(self, expression: Any) -> Iterator[Chain]:
        """The features that a value names. A value that is computed gives one that is unknown."""
        sysml = self._sysml
        operands = self._operands(expression)
        named = [
            each
            for each in expression.ownedRelationship
            if each.metaclass_name in ("Membership", "OwningMembership")
        ]
        if isinstance(expression, sysml.FeatureReferenceExpression) and named:
            yield self._chain(named[0], "memberElement")
        elif isinstance(expression, sysml.FeatureChainExpression) and named and operands:
            tail = self._chain(named[0], "memberElement")
            yield from (head + tail for head in self._values(operands[0]))
        elif isinstance(expression, sysml.IndexExpression) and operands:
            yield from self._values(operands[0])
        elif getattr(expression, "operator", None) == ",":
            for each in operands:
                yield from self._values(each)
        elif not isinstance(expression, sysml.LiteralExpression | sysml.NullExpression):
            yield (None,)

    def _mentions(self, expression: Any) -> Iterator[Chain]:
        """The features that a computed value names, at any depth."""
        if (None,) in (chain[:1] for chain in self._values(expression)):
            for operand in self._operands(expression):
                yield from (each for each in self._values(operand) if each[0])
                yield from self._mentions(operand)

    def _operands(self, expression: Any) -> list[Any]:
        return [
            value.ownedMemberElement
            for parameter in expression.ownedRelationship
            if parameter.metaclass_name == "ParameterMembership"
            for value in parameter.ownedMemberElement.ownedRelationship
            if isinstance(value, self._sysml.FeatureValue)
        ]

    def _chain(self, relation: Any, key: str) -> Chain:
        try:
            target = getattr(relation, key)
        except self._sysml.UnresolvedReference:
            return (None,)
        if target is None:
            return (None,)
        is_chain = target.metaclass_name == "Feature" and not target.declaredName
        links = target.ownedFeatureChaining if is_chain else []
        steps = tuple(step for each in links for step in self._chain(each, "chainingFeature"))
        return steps or (self._element(target),)

    def _element(self, native: Any) -> SysmlElement:
        if native.backend_handle not in self._elements:
            library = Location("the standard library")
            found = SysmlElement(native.metaclass_name, self._name(native), None, library)
            self._elements[native.backend_handle] = found
        return self._elements[native.backend_handle]


def _mark_ports(action: SysmlElement) -> None:
    """Flag the ports that an action sends or accepts through. Its first parameter is the payload."""
    if way := {"SendActionUsage": "out", "AcceptActionUsage": "in"}.get(action.kind):
        for chain in (each for parameter in action.members[1:3] for each in parameter.refers_to):
            for port in (each for each in chain if each and each.kind == "PortUsage"):
                port.flags.add(way)


def _locate(element: SysmlElement, statement: TextStatement) -> None:
    element.location = Location(element.location.file, statement.line)
    for member in element.members:
        chains = (chain for end in member.members if "end" in end.flags for chain in end.refers_to)
        ends = [chain[0].name for chain in (*chains, *member.mentions) if chain[0]]
        _locate(member, statement.take([member.name] if member.name else ends))
