"""FreeCAD 1.0 only restores objects from modules that it trusts, and it trusts any that are already imported."""

import sys

import FreeCAD

from plombercad.freecad_workbench.base import hooks


def test_a_model_comes_alive_before_the_workbench_is_chosen(samples):
    assert "plombercad.freecad_workbench.objects.pipe" not in sys.modules
    document = FreeCAD.openDocument(str(samples / "house-v1.FCStd"))
    project = document.getObject("WaterNetwork")
    project.Material = "pex"
    document.recompute()
    assert all(pipe.SizeLabel.startswith("PEX") for pipe in document.getObject("WaterPipes").Group)
    if FreeCAD.GuiUp:
        from scripts.gui_driver import settle

        settle(0.3)
        assert any(text.text.startswith("PEX") for text in project.ViewObject.Proxy.overlay.labels)


def test_a_freecad_that_never_started_the_workbench_says_that_sizes_will_not_follow(samples, monkeypatch):
    from plombercad.freecad_workbench.base import users_work

    monkeypatch.setattr(hooks, "object_woken", [])
    told, user = [], users_work.User()
    user.tell = told.extend
    with users_work.dealing_with(user):
        FreeCAD.openDocument(str(samples / "house-v1.FCStd"))
    assert len(told) == 1 and "will not follow edits" in told[0].text()
