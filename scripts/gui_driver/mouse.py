"""The mouse, at the pixels of a widget."""

from typing import Any

from PySide import QtCore, QtGui

from .session import (
    QEvent,
    Qt,
    Widget,
    see,
    settle,
)


def send_mouse(widget: Widget, kind: Any, at: Any, button: Any, held: Any, shift: bool = False) -> None:
    """Send one event of the mouse to a widget, and wait for nothing."""
    modifiers = Qt.ShiftModifier if shift else Qt.NoModifier
    places = (QtCore.QPointF(at), QtCore.QPointF(widget.mapToGlobal(at)))
    QtGui.QApplication.sendEvent(widget, QtGui.QMouseEvent(kind, *places, button, held, modifiers))


def click_on(widget: Widget, at: Any, shift: bool = False) -> None:
    """Click the left button at a pixel of a widget."""
    see(widget, None if isinstance(widget, QtGui.QAbstractButton) else QtCore.QRect(at, at))
    send_mouse(widget, QEvent.MouseButtonPress, at, Qt.LeftButton, Qt.LeftButton, shift)
    send_mouse(widget, QEvent.MouseButtonRelease, at, Qt.LeftButton, Qt.NoButton, shift)
    settle()


def drag_on(widget: Widget, start: Any, end: Any) -> None:
    """Drag with the left button from one pixel of a widget to another."""
    send_mouse(widget, QEvent.MouseButtonPress, start, Qt.LeftButton, Qt.LeftButton)
    send_mouse(widget, QEvent.MouseMove, end, Qt.NoButton, Qt.LeftButton)
    send_mouse(widget, QEvent.MouseButtonRelease, end, Qt.LeftButton, Qt.NoButton)
    settle()


def roll(widget: Widget, notches: int) -> bool:
    """Turn the mouse wheel over a widget, and tell whether the widget kept the event from what holds it."""
    at = widget.rect().center()
    places = (QtCore.QPointF(at), QtCore.QPointF(widget.mapToGlobal(at)))
    turns = (QtCore.QPoint(), QtCore.QPoint(0, 120 * notches))
    event = QtGui.QWheelEvent(*places, *turns, Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False)
    QtGui.QApplication.sendEvent(widget, event)
    return bool(event.isAccepted())


def click_row(table: Widget, row: int) -> None:
    """Scroll a table or a list to a row, and click it."""
    index = table.model().index(row, 0)
    table.scrollTo(index)
    click_on(table.viewport(), table.visualRect(index).center())


def open_tab(tabs: Widget, number: int) -> None:
    """Click one of a widget's tabs."""
    bar = tabs.tabBar()
    click_on(see(bar, bar.tabRect(number)), bar.tabRect(number).center())
