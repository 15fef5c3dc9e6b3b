"""Which lines are pipes: by their layer, or by the project file's rules on colour, linetype and region."""

from collections.abc import Sequence
from typing import NamedTuple

from ezdxf.colors import aci2rgb
from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity

from ...core.base.findings import Finding, warning
from ...core.base.geometry import Point
from ...core.base.names import matches
from ...core.catalogue.appliance_overrides import IGNORE
from ...core.config.line_rules import LineRule
from ...core.model.network import PipeSpec
from .vocabulary import Vocabulary, layer_spec

_BY_BLOCK, _BY_LAYER = 0, 256


class LineStyle(NamedTuple):
    """As it shows, with what it takes from its layer and from the blocks that hold it."""

    layer: str = "0"
    colour: int | str = 7  # AutoCAD's number, or `#RRGGBB`
    linetype: str = "CONTINUOUS"
    is_hidden: bool = False


class StyleReader:
    def __init__(self, dxf: Drawing, vocabulary: Vocabulary, rules: Sequence[LineRule], metres_per_unit: float) -> None:
        self._vocabulary, self._rules, self._scale = vocabulary, rules, metres_per_unit
        self._used: set[int] = set()
        self.unplotted = unplotted_layers(dxf)
        self._layers: dict[str, LineStyle] = {}
        for layer in dxf.layers:
            name, colour = layer.dxf.name, _true_colour(layer) or abs(layer.dxf.color)
            self._layers[name.upper()] = LineStyle(
                name, colour, layer.dxf.linetype.upper(), layer.is_off() or layer.is_frozen()
            )

    def of(self, entity: DXFEntity, outer: LineStyle) -> LineStyle:
        dxf = entity.dxf
        name = outer.layer if dxf.layer == "0" else dxf.layer
        layer, linetype = self._layers.get(name.upper()) or LineStyle(name), dxf.linetype.upper()
        return LineStyle(
            name,
            _true_colour(entity) or {_BY_BLOCK: outer.colour, _BY_LAYER: layer.colour}.get(dxf.color, dxf.color),
            {"BYBLOCK": outer.linetype, "BYLAYER": layer.linetype}.get(linetype, linetype),
            layer.is_hidden,
        )

    def pipe(self, look: LineStyle, points: Sequence[Point] = ()) -> tuple[str, PipeSpec] | None:
        """The last rule that suits wins. With no points, a rule's region is taken to hold them."""
        for number, rule in reversed(list(enumerate(self._rules))):
            if _suits(rule, look) and (
                rule.region is None or all(rule.region.holds(v / self._scale for v in p) for p in points)
            ):
                self._used.update([number] if points else [])
                if points or rule.system != IGNORE:
                    return None if rule.system == IGNORE else (rule.system, layer_spec(look.layer))
        return self._vocabulary.layer(look.layer)

    def notes(self) -> list[Finding]:
        return [warning("lines-unmatched", number=n + 1) for n in range(len(self._rules)) if n not in self._used]


def unplotted_layers(dxf: Drawing) -> set[str]:
    layers = (layer for layer in dxf.layers if layer.is_off() or layer.is_frozen() or not layer.dxf.plot)
    return {"DEFPOINTS", *(layer.dxf.name.upper() for layer in layers)}


def _suits(rule: LineRule, look: LineStyle) -> bool:
    names = ((rule.layer, look.layer), (rule.linetype, look.linetype))
    same_colour = rule.colour is None or rgb(rule.colour) == rgb(look.colour)
    return same_colour and all(pattern is None or matches(pattern, name) for pattern, name in names)


def rgb(colour: int | str) -> str:
    return (
        colour if isinstance(colour, str) else "#{:02X}{:02X}{:02X}".format(*aci2rgb(colour if 0 < colour < 256 else 7))
    )


def _true_colour(entity: DXFEntity) -> str | None:
    value = entity.dxf.get("true_color")
    return None if value is None else f"#{value & 0xFFFFFF:06X}"
