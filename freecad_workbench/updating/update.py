"""After an edit: drag, join, size, and write back only what has changed."""

from collections import defaultdict

from ...core.base.errors import InputError
from ...core.base.gc_pause import collection_paused
from ...core.base.progress import step
from ...core.base.units import MM_PER_M
from ...core.model.network import Network
from ...core.sizing.result import Result
from ..base.freecad_values import NOISE_MM, Document, DocumentObject, assign
from ..following.copy_followers import cover_originals, follow_copies
from ..following.followers import follow_building, has_copies, has_fallen_behind, surroundings_digest
from ..model.building_notes import building_findings, named_levels
from ..model.make import give_outlets, make_pipe
from ..model.model import Model
from ..model.reading import network_of
from ..model.records import pipe_records
from ..objects.follower import following_of, is_follower, keep_following
from ..objects.laid_marks import is_untouched, mark_as_laid
from ..objects.pipe import set_path
from .dragging import drag_pipes, drop_anchors
from .fittings import update_fittings
from .model_sizing import refused_result, sized_result
from .outdating import mark_outdated
from .pipe_figures import write_pipe_figures
from .status import announce_result, statuses

_MOST_ROUNDS = 4  # a copy's tee may cut an original, whose copies then follow


@collection_paused()
@step("updating")
def update(model: Model, *, must_size: bool = False) -> None:
    """Bring a model in step with its edits. It is sized if `must_size` is set, or if its project sizes live."""
    status = statuses[model.document.Name]
    project = model.project
    was_edited = status.is_edited
    status.is_updating = True
    try:
        try:
            follow_building(model)
            give_outlets(model)
            drag_pipes(model)
            network = _joined(model)
        except InputError as refusal:
            status.result = refused_result(model, Network(name=model.document.Label), refusal)
            _write_sizes(model, None)
        else:
            wanted = must_size or project.Live or (project.UpToDate and not was_edited)
            status.result = sized_result(model, network) if wanted else None
            _write_sizes(model, status.result)
            update_fittings(model, network, status.result)
            drop_anchors(model)
            if has_copies(model):
                cover_originals(model)
        status.surroundings = _surroundings(model)
        assign(project, UpToDate=status.result is not None, FollowedState=surroundings_digest(model))
        mark_outdated(model.others, status.result)
        model.file_new_objects()
        status.surroundings_may_differ = False
    finally:
        status.is_edited = status.is_updating = False
    announce_result(model.document)


def _joined(model: Model) -> Network:
    """Give the model's network, once its copies are in step and each of its sections is an object."""
    if not has_copies(model):
        network = network_of(model)
        _split_pipes(model, network)
        return network
    for _ in range(_MOST_ROUNDS):
        drop_anchors(model)
        follow_copies(model)
        drag_pipes(model)  # those that feed a copied appliance
        network = network_of(model)
        if not _split_pipes(model, network):  # otherwise the copies have yet to show the new pieces
            break
    return network


def current_result(document: Document) -> Result | None:
    """Return a document's result, or None while its sizes are out of date.

    After opening or undoing it is worked out again, and nothing is written to the document.
    """
    notice_surroundings(document)
    status = statuses[document.Name]
    model = Model(document)
    if not model.has_project or not model.project.UpToDate or status.is_edited:
        return None
    if status.result is None:
        if has_fallen_behind(model):  # as when a file that it refers to has changed
            status.is_edited = True
            return None
        status.surroundings = _surroundings(model)
        try:
            status.result = sized_result(model, network_of(model))
        except InputError as refusal:
            status.result = refused_result(model, Network(name=document.Label), refusal)
        # An edit that no undo step holds, or a newer release, can leave the stored sizes behind.
        labels = {pipe.source: pipe.size.label for pipe in pipe_records(status.result)}
        if any(pipe.SizeLabel != labels.get(pipe.Name, "") for pipe in model.pipes):
            status.is_edited = True
            status.result = None
    return status.result


def notice_surroundings(document: Document) -> None:
    """Take a change to a copy or to the building for an edit. If only findings or levels differ, the sizes stand."""
    status = statuses[document.Name]
    if not status.surroundings_may_differ or status.is_updating or status.is_edited:
        return
    status.surroundings_may_differ = False
    model = Model(document)
    if has_fallen_behind(model):
        status.is_edited = True
        announce_result(document)
    elif status.result is not None and model.has_project and _surroundings(model) != status.surroundings:
        status.result = None
        announce_result(document)


def is_overtaken(model: Model) -> bool:
    """Tell whether the copies or the building have changed since a model's last update, in any way that it shows."""
    return has_fallen_behind(model) or _surroundings(model) != statuses[model.document.Name].surroundings


def _surroundings(model: Model) -> object:
    return [(each.code, repr(each.message.values)) for each in building_findings(model)], named_levels(model)


def _split_pipes(model: Model, network: Network) -> bool:
    """Make one object of each section between two nodes, as each has a size of its own. Tell if an original was cut."""
    has_cut = network.drains is not None and _split_pipes(model, network.drains)
    sections_of: dict[str, list[int]] = defaultdict(list)
    for index, pipe in enumerate(network.pipes):
        sections_of[pipe.source].append(index)
    to_vector = model.axes().to_vector
    for name, indices in sections_of.items():
        if len(indices) == 1 or name in model.overlapping:
            continue
        whole = model.document.getObject(name)
        was_untouched = is_untouched(whole)
        pieces = [whole]
        for index in indices:
            section = network.pipes[index]
            path = [to_vector(point) for point in network.path(section)]
            if index == indices[0]:
                set_path(whole, path)
            else:
                pieces.append(make_pipe(model, path, section.system, section.spec))
                network.pipes[index] = section._replace(source=pieces[-1].Name)
        for piece in pieces:
            if was_untouched:
                mark_as_laid(piece)
            else:
                assign(piece, Laid=whole.Laid)
        _file_pieces(model, whole, pieces[1:])
        has_cut = has_cut or not is_follower(whole) or following_of(whole).leader != "copy"
    return has_cut


def _file_pieces(model: Model, whole: DocumentObject, pieces: list[DocumentObject]) -> None:
    """Have the new pieces of a pipe follow what it follows, or be in the level or the Part that it is in."""
    model.cut_from |= {piece.Name: whole.Name for piece in pieces}
    if not is_follower(whole):
        model.file_in(model.holder_of(whole), pieces)
        return
    following = following_of(whole)
    for piece in pieces:
        keep_following(piece, following)
        model.file_as_follower(piece, following.leader)


def _write_sizes(model: Model, result: Result | None) -> None:
    """A pipe with no size keeps its shape, but shows no diameter that could be taken for one."""
    write_pipe_figures(model.pipes, result)
    sizes = {pipe.source: pipe.size for pipe in pipe_records(result)}
    for pipe in model.pipes:
        chosen = sizes.get(pipe.Name)
        if chosen is None:
            assign(pipe, SizeLabel="", InnerDiameter=0.0)
            continue
        bore_mm = chosen.bore_m * MM_PER_M
        if pipe.SizeLabel != chosen.label or abs(pipe.InnerDiameter.Value - bore_mm) > NOISE_MM:
            outer_mm = (chosen.outer_m or chosen.bore_m) * MM_PER_M
            assign(pipe, SizeLabel=chosen.label, InnerDiameter=bore_mm, OuterDiameter=outer_mm)
