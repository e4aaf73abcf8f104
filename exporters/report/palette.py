"""The colours of the levels. They darken from QM to D, so that they keep their order in grey."""

from typing import NamedTuple

from ...metamodel.safety import Asil


class Colours(NamedTuple):
    fill: str
    text: str


COLOURS: dict[Asil | None, Colours] = {
    None: Colours("#ffffff", "#b3261e"),
    Asil.QM: Colours("#eef0f3", "#39424e"),
    Asil.A: Colours("#c9ead2", "#12361d"),
    Asil.B: Colours("#fbd75b", "#3d2f00"),
    Asil.C: Colours("#f4974a", "#331700"),
    Asil.D: Colours("#9c1f3d", "#ffffff"),
}
