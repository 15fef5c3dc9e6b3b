"""Turn edges into pipes, on Arch Pipes and on other bodies."""

import math

import Arch
import Draft
import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from models import ends, fittings

from plombercad import InputError
from plombercad.freecad_workbench import api
from plombercad.freecad_workbench.model.model import Model
from plombercad.freecad_workbench.objects.pipe import path_of


def arch_pipe(document, *points):
    wire = Draft.make_wire([Vector(*point) for point in points])
    document.recompute()
    pipe = Arch.makePipe(wire, diameter=20)
    document.recompute()
    return pipe


def test_a_straight_arch_pipe_is_one_pipe(document):
    api.pipes_from(document, [arch_pipe(document, (0, 0, 0), (3000, 0, 0))])
    assert ends(document) == [((0, 0, 0), (3000, 0, 0))]


def test_a_bent_arch_pipe_has_a_pipe_for_each_leg_even_with_its_wire_selected(document):
    pipe = arch_pipe(document, (0, 0, 0), (3000, 0, 0), (3000, 0, 900))
    api.pipes_from(document, [pipe, pipe.Base])
    assert ends(document) == [((0, 0, 0), (3000, 0, 0)), ((3000, 0, 0), (3000, 0, 900))]
    assert fittings(document) == {"elbow-90": 1}


def test_an_arch_pipe_with_rounded_corners_keeps_its_length(document):
    pipe = arch_pipe(document, (0, 0, 0), (3000, 0, 0), (3000, 2000, 0))
    pipe.Base.FilletRadius = 500
    document.recompute()
    api.pipes_from(document, [pipe])
    length = sum(Part.makePolygon(path_of(each)).Length for each in Model(document).pipes)
    assert length == pytest.approx(2500 + 1500 + math.pi * 250, abs=1)


def test_an_arch_pipe_with_no_wire_follows_its_placement(document):
    pipe = Arch.makePipe(diameter=20, length=1500)
    pipe.Placement = Placement(Vector(100, 200, 300), Rotation(Vector(0, 1, 0), 90))
    document.recompute()
    api.pipes_from(document, [pipe])
    assert ends(document) == [((100, 200, 300), (1600, 200, 300))]


def test_a_moved_arch_pipe_is_taken_where_it_shows(document):
    pipe = arch_pipe(document, (0, 0, 0), (3000, 0, 0))
    pipe.Base.Placement.Base = Vector(0, 500, 0)
    pipe.Placement = Placement(Vector(0, 0, 1000), Rotation(Vector(0, 0, 1), 90))
    pipe.OffsetStart, pipe.OffsetEnd = 100, 400
    document.recompute()
    assert pipe.Shape.Solids[0].CenterOfMass.isEqual(Vector(-500, 1350, 1000), 0.1)
    holder = document.addObject("App::Part", "Holder")
    holder.addObjects([pipe, pipe.Base])
    holder.Placement.Base = Vector(0, 0, 2000)
    document.recompute()
    api.pipes_from(document, [holder.getObject(pipe.Name)])
    assert ends(document) == [((-500, 100, 3000), (-500, 2600, 3000))]


@pytest.mark.parametrize(("count", "fitting"), [(2, "elbow-90"), (3, "tee")])
def test_arch_pipes_meet_through_their_connector(document, count, fitting):
    far_ends = [(2000, 0, 0), (0, 2000, 0), (-2000, 0, 0)][:count]
    pipes = [arch_pipe(document, (0, 0, 0), end) for end in far_ends]
    connector = Arch.makePipeConnector(pipes, radius=60)
    document.recompute()
    assert all(pipe.OffsetStart.Value == pytest.approx(60) for pipe in pipes)
    folder = document.addObject("App::DocumentObjectGroup", "Folder")
    folder.Group = [*pipes, connector]
    api.pipes_from(document, [folder])
    assert ends(document) == sorted(tuple(sorted([(0, 0, 0), end])) for end in far_ends)
    assert fittings(document) == {fitting: 1}


def link_to(document, obj):
    link = document.addObject("App::Link", "Link")
    link.LinkedObject = obj
    return link


def mesh(document):
    import Mesh

    obj = document.addObject("Mesh::Feature", "Mesh")
    obj.Mesh = Mesh.createBox(100, 100, 100)
    return obj


BODIES = {
    "cylinder": lambda d: d.addObject("Part::Cylinder", "Cylinder"),
    "wall": lambda d: Arch.makeWall(length=3000, width=200, height=2500),
    "solid": lambda d: Part.makeSphere(100),
    "shell": lambda d: Part.makeBox(100, 100, 100).Shells[0],
    "curved face": lambda d: Part.makeCylinder(10, 1000).Faces[0],
    "mesh": mesh,
    "our pipe": lambda d: api.add_pipes(d, [(0, 900, 0), (900, 900, 0)])[0],
    "link": lambda d: link_to(d, arch_pipe(d, (0, 0, 0), (900, 0, 0))),
    "array": lambda d: Draft.make_ortho_array(arch_pipe(d, (0, 0, 0), (900, 0, 0)), n_x=1, n_y=2),
}


@pytest.mark.parametrize("name", BODIES)
def test_another_body_is_refused(document, name):
    body = BODIES[name](document)
    document.recompute()
    before = ends(document)
    with pytest.raises(InputError, match=getattr(body, "Label", "This shape")) as refusal:
        api.pipes_from(document, [Part.makeLine((0, 0, 0), (0, 0, 900)), body])
    assert refusal.value.code == "body-not-pipe" and ends(document) == before


def test_a_filled_rectangle_and_a_chosen_edge_of_a_body_are_still_lines(document):
    rectangle = Draft.make_rectangle(2000, 1000, face=True)
    document.recompute()
    box = Part.makeBox(500, 500, 500, FreeCAD.Vector(0, 0, 1000))
    assert len(api.pipes_from(document, [rectangle, box.Edges[0]])) == 5
