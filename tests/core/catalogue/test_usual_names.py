# ruff: noqa: RUF001
import pytest

from plombercad.core.base.names import words
from plombercad.core.catalogue.words.phrase_lists import word_list
from plombercad.core.catalogue.words.usual_names import (
    kind_in_text,
    names_furniture,
    names_sanitary,
    usual_appliance,
    usual_kinds,
)

NAMES = {
    "sink": "kitchensink KITSINK24 PIACOZINHA Lavello_2_vasche Мойка zlewozmywak Køkkenvask 厨房水槽",
    "basin": "WASHBASIN01 lavabodouble LAVAT LAVB3 WB-600 Lavandino Умывальник umyvalnik Νιπτήρας 洗面器 Tvättställ",
    "shower": "SHWR cornershower piattodoccia Душ Prysznic DUŞ 淋浴房 suihku",
    "bath": "ovalbath Eckbadewanne BANHEIRAb vasca170 Ванна küvet 浴缸1700",
    "wc": "toilets wcsuspendu vasosanitario vaso_sospeso УнитазПодвесной unitaz miska_ustępowa 坐便器 Λεκάνη",
    "urinal": "Писсуар orinatoio 小便器",
    "washing-machine": "wash_mach washerdryer lavatrice Стиральная_машина pralka çamaşır_makinesi mesin_cuci",
    "dishwasher": "dishw DW24 D/W lavastoviglie Посудомойка myčka maşină_de_spălat_vase 洗碗机",
    "water-heater": "scaldabagno Водонагреватель hotwatertank 給湯器",
}


@pytest.mark.parametrize(("kind", "name"), [(kind, name) for kind, names in NAMES.items() for name in names.split()])
def test_a_name_may_be_run_together_shortened_or_foreign(kind, name):
    assert usual_kinds(name) == [kind]


@pytest.mark.parametrize(
    "name",
    [
        *("bathroom door", "sinkhole", "washer M12", "bolt and washer", "toilet paper", "toiletpaper", "showerdoor"),
        *("piano", "vaso", "tube", "heat sink", "DW panel", "sanitär", "Ванная", "马桶刷", "洗手间", "closet"),
    ],
)
def test_a_name_that_only_resembles_a_fixture_is_none(name):
    assert usual_kinds(name) == []


def test_letters_of_two_meanings_give_both():
    assert usual_kinds("WM") == ["washing-machine", "meter"]


def test_a_double_basin_in_one_word_has_two_outlets():
    assert usual_appliance("lavabodouble").stated.outlets == 2


def test_a_text_is_read_more_strictly_than_the_name_of_a_block():
    assert [usual_appliance(text, is_block=False) for text in ("TOILETS", "WB")] == [None, None]


@pytest.mark.parametrize("group", ["kinds", "box_marks"])
def test_no_phrase_has_two_meanings(group):
    meanings = {}
    for kind, listed in word_list(group).items():
        for phrase in listed:
            assert meanings.setdefault(words(phrase), kind) == kind, phrase


def test_furniture():
    furniture = ("Chairs", "doublebed", "A-DOOR", "Fogão 4 bocas", "Кровать", "North arrow", "双人床", "shower door")
    others = ("Washer-dryer", "A-FLOR-FIXT", "bacia-planta", "Piano terra", "A$C38BE74CB", "0", "Waschtisch")
    assert [name for name in (*furniture, *others) if names_furniture(name)] == list(furniture)


def test_sanitary_layers():
    sanitary = ("P-SANR-FIXT", "Sanitari", "LOUÇAS", "Сантехника", "xref$0$A-FIXTURE", "A-洁具", "WC")
    others = ("P-SANR-PIPE", "E-LITE-FIXT", "Vide sanitaire", "Walls", "0")
    assert [name for name in (*sanitary, *others) if names_sanitary(name)] == list(sanitary)


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("washing-machine", ("WM", "W/M", "W", "L.L.", "MAL", "MLR", "СМ", "lave-linge")),
        ("dishwasher", ("DW", "d.w.", "LV", "MLL", "GSP", "SM", "ПММ")),
        ("water-heater", ("WH", "50 GAL. WH", "HWC", "CE", "ballon ECS 200 L", "caldaia", "geyser")),
        ("shower", ("SHR", "Shower")),
        (None, ("W1", "D", "REF", "", "600", "valve", "hauteur du plan", "shower door")),
    ],
)
def test_what_is_written_on_a_box(kind, texts):
    assert {text: kind_in_text(text) for text in texts} == dict.fromkeys(texts, kind)
