"""After an edit: drag, join, size, and write back only what has changed."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from ...core.base.errors import InputError
from ...core.base.gc_pause import collection_paused
from ...core.config.settings import Settings
from ...core.model.network import Network
from ...core.water.result.result import Result
from ...core.water.sizing import size
from ..base.language import for_model, lang
from ..base.user_units import unit_system
from ..model.make import make_pipe
from ..model.model import Model
from ..objects.base import Document, assign
from ..objects.pipe import set_path
from ..objects.project import settings_of
from .dragging import drag_pipes, drop_anchors
from .fittings import update_fittings
from .outdating import mark_outdated


@dataclass
class Status:
    """What we know of an open document beyond what it stores."""

    is_edited: bool = False  # since the last update
    is_updating: bool = False
    open_edits: int = 0
    result: Result | None = None
    copies: list[str] = field(default_factory=list)  # the uncounted copies that the result warns of
    copies_may_differ: bool = False


statuses: dict[str, Status] = defaultdict(Status)
listeners: list[Callable[[Document], None]] = []  # told when a document's result or display has changed


def announce(document: Document) -> None:
    for listener in listeners:
        listener(document)


@collection_paused()
def update(model: Model, *, must_size: bool = False) -> None:
    status, project = statuses[model.document.Name], model.project
    was_edited, status.is_updating = status.is_edited, True
    try:
        try:
            drag_pipes(model)
            network = model.network()
        except InputError as refusal:
            status.result = _refused(model, Network(name=model.document.Label), refusal)
            _write_sizes(model, None)
        else:
            _split_pipes(model, network)
            wanted = must_size or project.Live or (project.UpToDate and not was_edited)
            status.result = _sized(model, network) if wanted else None
            _write_sizes(model, status.result)
            update_fittings(model, network)
            drop_anchors(model)
        status.copies = model.copies
        assign(project, UpToDate=status.result is not None)
        mark_outdated(model.others, status.result)
        model.file_new_objects()
    finally:
        status.is_edited = status.is_updating = False
    announce(model.document)


def current_result(document: Document) -> Result | None:
    """None while the sizes are out of date. After opening or undoing it is worked out again, with no write."""
    follow_copies(document)
    status, model = statuses[document.Name], Model(document)
    if not model.has_project or not model.project.UpToDate or status.is_edited:
        return None
    if status.result is None:
        status.copies = model.copies
        try:
            status.result = _sized(model, model.network())
        except InputError as refusal:
            status.result = _refused(model, Network(name=document.Label), refusal)
        # An edit that no undo step holds, or a newer release, can leave the stored sizes behind.
        labels = {pipe.source: pipe.size.label for pipe in status.result.schedule.pipes}
        if any(pipe.SizeLabel != labels.get(pipe.Name, "") for pipe in model.pipes):
            status.is_edited, status.result = True, None
    return status.result


def follow_copies(document: Document) -> None:
    """Have the findings worked out again if a copy has come or gone. The sizes stand, so nothing is written."""
    status = statuses[document.Name]
    if status.copies_may_differ and status.result is not None and Model(document).copies != status.copies:
        status.result = None
        announce(document)
    status.copies_may_differ = False


def _sized(model: Model, network: Network) -> Result:
    try:
        return _reworded(size(network, settings_of(model.project)))
    except InputError as refusal:
        return _refused(model, network, refusal)


def _refused(model: Model, network: Network, refusal: InputError) -> Result:
    return _reworded(
        Result.refused(network, Settings(method=model.project.Method, lang=lang(), unit_system=unit_system()), refusal)
    )


def _reworded(result: Result) -> Result:
    result.findings = [replace(f, message=for_model(f.code, f.message)) for f in result.findings]
    return result


def _split_pipes(model: Model, network: Network) -> None:
    """One object for each piece between two nodes, as each piece has a size of its own."""
    pieces: dict[str, list[int]] = defaultdict(list)
    for index, pipe in enumerate(network.pipes):
        pieces[pipe.source].append(index)
    to_vector = model.axes().to_vector
    for name, indices in pieces.items():
        for index in indices if len(indices) > 1 and name not in model.overlapping else ():
            piece = network.pipes[index]
            path = [to_vector(point) for point in network.path(piece)]
            if index == indices[0]:
                set_path(model.document.getObject(name), path)
            else:
                network.pipes[index] = piece._replace(source=make_pipe(model, path, piece.system, piece.spec).Name)


def _write_sizes(model: Model, result: Result | None) -> None:
    """A pipe with no size keeps its shape, but shows no figure that could be taken for one."""
    sizes = {pipe.source: pipe.size for pipe in result.schedule.pipes} if result else {}
    for pipe in model.pipes:
        if (found := sizes.get(pipe.Name)) is None:
            assign(pipe, SizeLabel="", InnerDiameter=0.0)
        elif pipe.SizeLabel != found.label or abs(pipe.InnerDiameter.Value - found.bore_m * 1000) > 1e-6:
            outer_mm = (found.outer_m or found.bore_m) * 1000
            assign(pipe, SizeLabel=found.label, InnerDiameter=found.bore_m * 1000, OuterDiameter=outer_mm)
