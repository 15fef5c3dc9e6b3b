"""FreeCAD's window, its events and dialogs, and whether what is used is in sight."""

import time
from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ..gui_sight import usable_screen, why_unseen

Qt, QEvent = QtCore.Qt, QtCore.QEvent
Widget = Any
MOST_WAITS = 100
_LEAST_ROUNDS = 4
_needs_sight = False  # whether all that is used must be in sight


def window() -> Widget:
    """Give FreeCAD's main window."""
    return FreeCADGui.getMainWindow()


def settle(seconds: float = 0.03) -> None:
    """Let events run. One round can outlast `seconds` on a busy machine, and the timers that it starts need more."""
    until = time.monotonic() + seconds
    rounds = 0
    while rounds < _LEAST_ROUNDS or time.monotonic() < until:
        QtGui.QApplication.processEvents()
        QtGui.QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
        time.sleep(0.005)
        rounds += 1


def choose_workbench() -> None:
    """Fail where FreeCAD reports in a dialog that it cannot load the workbench, and do not wait on that."""
    answering(lambda: FreeCADGui.activateWorkbench("PlomberCADWorkbench"))


def hide_logs() -> None:
    """Close the Python console and the report view. FreeCAD opens the latter whenever it has an error to tell."""
    for name in ("Python console", "Report view"):
        window().findChild(QtGui.QDockWidget, name).hide()


def start(*, as_on_a_desktop: bool = False) -> None:
    """Choose the workbench, and give the window the whole screen and the same panels on every machine.

    `as_on_a_desktop` keeps all toolbars, leaves room for a title bar and a task bar, and from then on refuses to use
    anything that is out of sight.
    """
    global _needs_sight
    _needs_sight = as_on_a_desktop
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View").SetBool("UseNavigationAnimations", False)
    choose_workbench()
    hide_logs()
    if not as_on_a_desktop:
        for bar in window().findChildren(QtGui.QToolBar):
            bar.setVisible(bar.isVisible() and bar.objectName() not in ("Macro", "Structure", "Help"))
    settle(0.1)
    window().showNormal()
    screen = QtGui.QApplication.primaryScreen().geometry()
    room = usable_screen() if as_on_a_desktop else screen
    window().setFixedSize(room.size())
    window().move(room.topLeft())
    window().activateWindow()
    # FreeCAD 1.1 passes any click to the view while the real pointer is over a clear panel.
    QtGui.QCursor.setPos(screen.width() - 1, 0)
    settle(0.3)


def needs_sight() -> bool:
    """Tell whether all that is used must be in sight."""
    return _needs_sight


def see(widget: Widget, part: Any = None) -> Widget:
    """Fail if a widget, or a rectangle of it, must be in sight and is not. Give the widget."""
    if not _needs_sight:
        return widget
    for _ in range(MOST_WAITS):  # a panel may still be sliding into its place
        if not (reason := why_unseen(widget, part)):
            return widget
        settle()
    raise AssertionError(f"{widget.objectName() or widget.metaObject().className()} is out of sight: {reason}")


def see_cell(table: Widget, row: int, column: int) -> None:
    """Fail if a cell of a table must be in sight and is not, or is too narrow for its text."""
    settle(0.2)  # the table may still be scrolling
    see(table.viewport(), table.visualRect(table.model().index(row, column)))
    if _needs_sight and table.sizeHintForColumn(column) > table.columnWidth(column):
        raise AssertionError(f"column {column} is too narrow")


def use_unit_system(number: int) -> None:
    """Choose one of FreeCAD's unit systems. From 1.0 on, the document holds it."""
    FreeCAD.Units.setSchema(number)
    if hasattr(FreeCAD.ActiveDocument, "UnitSystem"):
        FreeCAD.ActiveDocument.UnitSystem = number
    settle()


def reported() -> str:
    """Give the text that the report view holds."""
    settle()
    return str(window().findChild(QtGui.QTextEdit, "Report view").toPlainText())


def answering(action: Callable[[], object], *answers: Callable[[Widget], object]) -> None:
    """Do something that opens modal dialogs, and give each to the next of `answers`, which must close it."""
    waiting = list(answers)
    failures: list[BaseException] = []
    timer = QtCore.QTimer()
    open_already = QtGui.QApplication.activeModalWidget()

    def answer() -> None:
        dialog = QtGui.QApplication.activeModalWidget()
        if not isinstance(dialog, QtGui.QDialog) or dialog is open_already:
            return
        timer.stop()
        try:
            if not waiting:
                raise AssertionError(f"an unexpected dialog: {[x.text() for x in dialog.findChildren(QtGui.QLabel)]}")
            waiting.pop(0)(dialog)
            if dialog.isVisible():
                raise AssertionError(f"the dialog stayed open: {[x.text() for x in dialog.findChildren(QtGui.QLabel)]}")
        except BaseException as failure:  # Qt would swallow it
            failures.append(failure)
            dialog.reject()
        timer.start(20)

    timer.timeout.connect(answer)
    timer.start(20)
    try:
        action()
        settle(0.15 if waiting else 0.03)
    finally:
        timer.stop()
    if answers:
        (open_already or window()).activateWindow()  # as a window manager would, once a dialog has closed
        settle(0.1)
    if failures:
        raise failures[0]
    if waiting:
        raise AssertionError(f"only {len(answers) - len(waiting)} of {len(answers)} dialogs opened")


def screenshot(path: object, widget: Widget = None) -> None:
    """Save a picture of a widget, or of the main window, as the screen shows it."""
    settle(0.5)
    widget = widget or window()
    corner = widget.mapToGlobal(QtCore.QPoint(0, 0))
    size = widget.size()
    screen = QtGui.QApplication.primaryScreen()
    screen.grabWindow(0, corner.x(), corner.y(), size.width(), size.height()).save(str(path))
