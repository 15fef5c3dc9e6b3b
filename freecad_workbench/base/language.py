"""The workbench speaks FreeCAD's language where that is French, and English otherwise."""

import FreeCAD

from ...core.base.messages import Message, catalogue, say


def lang() -> str:
    chosen = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/General").GetString("Language", "")
    if not chosen and FreeCAD.GuiUp:
        import FreeCADGui

        chosen = FreeCADGui.getLocale()
    return "fr" if chosen == "French" else "en"


def tr(key: str, /, **values: object) -> str:
    return say(key, lang(), **values)


def for_model(code: str, message: Message) -> Message:
    """Some cures name an option or a key of the project file, and a model has other means."""
    return Message(f"in-model.{code}", **message.values) if f"in-model.{code}" in catalogue() else message


def title(key: str) -> str:
    """A term with a capital, for a label or a list."""
    text = tr(key)
    return text[:1].upper() + text[1:]
