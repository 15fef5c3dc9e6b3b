"""Menus, toolbars and buttons."""

from collections.abc import Callable
from typing import Any

import FreeCADGui
from PySide import QtGui

from ..gui_sight import usable_screen
from .mouse import click_on
from .session import (
    MOST_WAITS,
    Widget,
    answering,
    needs_sight,
    see,
    settle,
    window,
)


def command(name: str, *answers: Callable[[Widget], object]) -> None:
    """Choose a command's menu entry, which must be enabled."""
    found = FreeCADGui.Command.get(name if name.startswith(("Std_", "Draft_")) else f"PlomberCAD_{name}")
    if not found.isActive():
        raise AssertionError(f"{name} is greyed out")
    actions = found.getAction()
    if actions:
        actions[0].setEnabled(True)  # FreeCAD gets round to this on a timer
    if needs_sight():
        _see_in_menu(found.getInfo()["menuText"])
    answering(actions[0].trigger if actions else found.run, *answers)


def _see_in_menu(text: str) -> None:
    """Fail unless the menu that has this entry, or has it in a submenu, is in the bar and fits the screen."""
    bar = window().menuBar()
    for menu in window().findChildren(QtGui.QMenu):
        if menu.menuAction() in bar.actions():
            entries = [entry for each in (menu, *menu.findChildren(QtGui.QMenu)) for entry in each.actions()]
            if text in [entry.text() for entry in entries]:
                see(bar, bar.actionGeometry(menu.menuAction()))
                if menu.sizeHint().height() > usable_screen().height() - bar.height():
                    raise AssertionError(f"the menu {menu.title()} is too long")
                return
    raise AssertionError(f"{text} is in no menu")


def trigger(action: Any, *answers: Callable[[Widget], object]) -> None:
    """Trigger an entry of a menu or a toolbar, once FreeCAD itself has enabled it."""
    for _ in range(MOST_WAITS):
        if action.isEnabled():
            answering(action.trigger, *answers)
            return
        settle()
    raise AssertionError(f"{action.text()} is greyed out")


def press(button: Widget, *answers: Callable[[Widget], object]) -> None:
    """Click a button with the mouse, once FreeCAD has enabled it, and answer the dialogs that it opens."""
    for _ in range(MOST_WAITS):
        if button.isEnabled() and button.isVisible():
            answering(lambda: click_on(button, button.rect().center()), *answers)
            return
        settle()
    raise AssertionError(f"{button.text()} is greyed out or out of sight")


def toolbar_button(name: str) -> Widget:
    """Give the button of one of our commands in its toolbar."""
    action = FreeCADGui.Command.get(f"PlomberCAD_{name}").getAction()[0]
    return next(each for each in window().findChildren(QtGui.QToolButton) if each.defaultAction() == action)
