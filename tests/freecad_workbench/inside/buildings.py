"""An architect's IFC file, and ways to look at it in FreeCAD."""

import FreeCAD
import pytest

needs_native_ifc = pytest.mark.skipif(int(FreeCAD.Version()[0]) < 1, reason="FreeCAD locks IFC documents from 1.0")


def write_villa(path):
    """One storey with one wall."""
    import ifcopenshell.api

    run = ifcopenshell.api.run
    content = run("project.create_file")
    parent = run("root.create_entity", content, ifc_class="IfcProject", name="villa")
    run("unit.assign_unit", content)
    model = run("context.add_context", content, context_type="Model")
    body = run(
        "context.add_context",
        content,
        context_type="Model",
        context_identifier="Body",
        target_view="MODEL_VIEW",
        parent=model,
    )
    for name in ("Site", "Building", "BuildingStorey"):
        part = run("root.create_entity", content, ifc_class=f"Ifc{name}", name=name)
        run("aggregate.assign_object", content, products=[part], relating_object=parent)
        parent = part
    wall = run("root.create_entity", content, ifc_class="IfcWall", name="Wall")
    run("geometry.edit_object_placement", content, product=wall)
    shape = run("geometry.add_wall_representation", content, context=body, length=6, height=2.5, thickness=0.2)
    run("geometry.assign_representation", content, product=wall, representation=shape)
    run("spatial.assign_container", content, products=[wall], relating_structure=parent)
    content.write(str(path))
    return path


def ifc_project(document):
    (project,) = (obj for obj in document.Objects if "IfcFilePath" in obj.PropertiesList)
    return project


def site_of(document):
    return next(obj for obj in document.Objects if getattr(obj, "IfcClass", "") == "IfcSite")


def is_locked(document):
    return "IfcFilePath" in document.PropertiesList
