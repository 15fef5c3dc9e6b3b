"""A model gives the same interface as the readers of files, which are tested in tests/test_readers.py."""

from models import bathroom

import plombercad
from plombercad.core.documents.sheets.compose import compose
from plombercad.core.model.reading import NetworkSource, Offer
from plombercad.freecad_workbench.documents.source import ModelSource
from plombercad.freecad_workbench.model.model import Model


def test_a_model_is_a_source_with_architecture_and_nothing_to_annotate(document, tmp_path):
    bathroom(document)
    source = ModelSource(Model(document))
    assert NetworkSource in type(source).__mro__
    assert source.network is source.network
    assert sorted(fixture.kind for fixture in source.network.fixtures) == ["shower", "wc"]
    assert source.files == []
    document.saveAs(str(tmp_path / "villa.FCStd"))
    assert source.files == [tmp_path / "villa.FCStd"]
    assert source.scenery((-100, -100, 100, 100)).lines
    assert compose(plombercad.size(source.network).sized, source.scenery, source.moved_labels()).pages
    assert source.written_texts() is None and source.annotator() is None
    assert [source.refusal(offer).code for offer in Offer] == ["source-has-no-labels", "source-has-no-drawing"]
