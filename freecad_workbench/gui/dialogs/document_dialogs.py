"""The dialogs of the documents: how they look, and which to save."""

from pathlib import Path
from typing import Any

import FreeCADGui
from PySide import QtGui

from ....core.config.label_template import FIELD_NAMES, USUAL_TEMPLATE
from ....core.config.paper_sizes import PAPERS
from ....core.config.presentation import AUTOMATIC, TITLE_KEYS
from ... import api
from ...base.freecad_values import Document, DocumentObject
from ...base.language import tr
from ...model.model import Model
from ...objects.project import documents_of
from ..widgets.forms import Choice, FileField, Form, tick

_FORMATS = {"pdf": True, "html": True, "xlsx": True, "csv": False, "ifc": False, "inp": False, "json": False}
_TYPED = ("scale", "text_height", "label", *TITLE_KEYS, "waste_percent", "stock_length", "currency")


def edit_documents(document: Document) -> None:
    kept, form = documents_of(Model(document).project), Form("Documents", "documents")
    present = {**kept.get("sheets", {}), **kept.get("bill", {}), "label": kept.get("labels", {}).get("template", "")}
    paper = form.fields.add("paper", Choice((AUTOMATIC,), "paper"))
    for key, each in PAPERS.items():
        paper.addItem(each.name, key)
    paper.choose("-".join(str(present.get("paper")).lower().split()))
    shown = {key: "" if isinstance(value := present.get(key, ""), dict) else str(value) for key in _TYPED}
    texts = {
        key: form.fields.add("plan-" * (key in ("scale", "number")) + key, QtGui.QLineEdit(text))
        for key, text in shown.items()
    }
    hints = {
        "scale": "1:50",
        "text_height": "2.5 mm",
        "label": USUAL_TEMPLATE,
        "waste_percent": "10",
        "stock_length": "5 m",
    }
    for key, hint in hints.items():
        texts[key].setPlaceholderText(tr("tool.such-as", example=hint))
    texts["label"].setToolTip(" ".join(f"{{{field}}}" for field in FIELD_NAMES))
    prices = form.fields.add("prices", FileField(files="tool.price-lists"))
    prices.text.setPlaceholderText(tr("tool.prices-kept", count=len(kept.get("prices", ()))))

    def apply() -> None:
        changed: dict[str, Any] = {key: box.text().strip() for key, box in texts.items() if box.text() != shown[key]}
        api.set_documents(document, prices=prices.path(), paper=paper.value(), **changed)

    form.run(apply)


def save_documents(document: Document) -> None:
    form = Form("SaveDocuments", "save-documents")
    folder = form.fields.add("folder", FileField(files=None))
    folder.text.setText(str(Path(document.FileName).parent if document.FileName else Path.home()))
    ticks = {name: form.fields.add(f"as-{name}", tick(f"as-{name}", is_on)) for name, is_on in _FORMATS.items()}

    def apply() -> None:
        written = api.export_documents(
            document, folder.path() or ".", [n for n, box in ticks.items() if box.isChecked()]
        )
        FreeCADGui.getMainWindow().statusBar().showMessage(
            tr("summary.written", files=[p.name for p in written]), 20000
        )

    form.run(apply)


def open_first(objects: list[DocumentObject]) -> None:
    objects[0].ViewObject.doubleClicked()
