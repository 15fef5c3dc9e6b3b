"""Make objects. The update that ends each edit joins, splits and sizes them."""

from collections.abc import Sequence

from ...core.catalogue.appliance_overrides import ApplianceOverrides
from ...core.catalogue.kinds import kinds
from ...core.model.network import PipeSpec
from ..base.language import title
from ..objects.appliance import Appliance, set_stated
from ..objects.base import DocumentObject, Vector, assign
from ..objects.pipe import Pipe, set_path, set_spec
from .model import Model


def make_pipe(model: Model, path: Sequence[Vector], system: str, spec: PipeSpec, label: str = "") -> DocumentObject:
    pipe = model.add(Pipe, label)
    assign(pipe, System=system)
    set_path(pipe, path)
    set_spec(pipe, spec)
    return pipe


def make_appliance(
    model: Model, kind: str, placement: object, scale: Sequence[float], stated: ApplianceOverrides, label: str = ""
) -> DocumentObject:
    if not label:
        label = f"{stated.own_kind or title(f'kind.{kind}')} {sum(obj.Kind == kind for obj in model.appliances) + 1}"
    obj = model.add(Appliance, label)
    obj.Placement = placement
    assign(obj, Kind=kind, ScaleX=scale[0], ScaleY=scale[1], HotWater=kinds()[kind].hot_water == "usually")
    set_stated(obj, stated)
    return obj
