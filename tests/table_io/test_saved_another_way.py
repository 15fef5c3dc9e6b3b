"""A seeded property: a table that is saved another way gives the same result, or a message."""

import csv
import random

import pytest
from pytest import approx

import plombercad
from tests.networks import codes
from tests.tables import as_strict, as_text, as_workbook, hide_columns, hide_row, merge, saved, strike

HEADINGS = {
    "from": ["From", "DE", "amont"],
    "to": ["To", "vers", "Nœud aval"],
    "length": ["Length", "LONGUEUR", "L"],
    "rise": ["Rise", "Dénivelé", "h"],
    "fixtures": ["Fixtures", "appareils"],
    "fittings": ["Fittings", "Raccords"],
}
FIXTURES = {"basin": "lavabo", "sink": "évier", "wc": "WC suspendu", "shower": "douche"}
MM_IN = {"m": 1000, "cm": 10, "mm": 1}


def random_sections(rng):
    """A tree, with its lengths in whole millimetres."""
    sections = []
    for number in range(1, rng.randint(3, 7)):
        length = rng.choice([1200, 2500, 3000, 4750, 12_000, 850])
        sections.append(
            {
                "from": f"É{rng.randrange(number)}",
                "to": f"É{number}",
                "length": length,
                "rise": rng.choice([0, 500, -250, length]) if length < 3000 else 0,
                "fixtures": {kind: rng.randint(1, 3) for kind in rng.sample(sorted(FIXTURES), rng.randint(1, 2))},
                "fittings": rng.randint(1, 4),
            }
        )
    return sections


def plainly(sections):
    rows = [["From", "To", "Length (mm)", "Rise (mm)", "Fixtures", "Fittings"]]
    for each in sections:
        listed = " + ".join(f"{count} {kind}" for kind, count in each["fixtures"].items())
        rows.append([each["from"], each["to"], each["length"], each["rise"], listed, f"{each['fittings']} elbows"])
    return as_text(rows)


def spelt(rng, number):
    """A number in one of the ways of some country. Those with marks between thousands may have two readings."""
    text = format(number, rng.choice(["g", "g", "g", ".3f", ".4E", ",g", ",.2f"]))
    thousands, decimal = rng.choice([",.", ".,", " ,", "\u00a0,", "'."])
    return text.translate({ord(","): thousands, ord("."): decimal})


def another_way(rng, sections):
    is_workbook = rng.random() < 0.5
    unit = rng.choice(sorted(MM_IN))
    unit_place = rng.choice(["heading", "cell", "row", "format" if is_workbook else "cell"])
    counted = sorted(FIXTURES) if rng.random() < 0.3 else []
    names = [*HEADINGS, *counted]
    rng.shuffle(names)

    def heading(name):
        text = rng.choice(HEADINGS.get(name) or [FIXTURES[name]])
        return f"{text} [{unit}]" if name in ("length", "rise") and unit_place == "heading" else text

    def cell(section, name):
        if name in ("length", "rise"):
            number = section[name] / MM_IN[unit]
            if unit_place == "cell":
                return f"{spelt(rng, number)} {unit}"
            return number if is_workbook else spelt(rng, number)
        if name == "fixtures":
            form = rng.choice(["{0} {1}", "{1} ({0})", "{1} x{0}"])
            listed = [form.format(count, FIXTURES[kind]) for kind, count in section[name].items()]
            return "" if counted else rng.choice([", ", " ; ", ",\n"]).join(listed)
        if name == "fittings":
            return f"coude ({section[name]})"
        return section["fixtures"].get(name, "") if name in counted else section[name]

    rows = [["Réseau d’eau"], []][: rng.randint(0, 2)]
    header, top = [heading(name) for name in names], len(rows) + 1
    lowered = rng.sample(range(len(names)), 2) if rng.random() < 0.3 else []
    rows.append(["Groupe" if place in lowered else text for place, text in enumerate(header)])
    if lowered:
        rows.append([text if place in lowered else "" for place, text in enumerate(header)])
    if unit_place == "row":
        rows.append([f"({unit})" if name in ("length", "rise") else "" for name in names])
    for section in sections:
        rows.append([cell(section, name) for name in names])
        subtotal = [{"from": "Sous-total", "length": 99}.get(name, "") for name in names]
        rows += rng.choice([[], [], [[]], [subtotal]])
    if not is_workbook:
        text = as_text(rows, rng.choice(";,\t|"), quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
        return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    letters = dict(zip(names, "ABCDEFGHIJ", strict=False))
    changes = [
        merge(f"{x}{top}:{x}{top + 1}") for place, x in enumerate(letters.values()) if lowered and place not in lowered
    ]
    changes += rng.choice([[], [], [hide_row(len(rows))], [hide_columns("B", "C")], [strike(f"A{len(rows)}")]])
    code = f'#,##0.0" {unit}"' if unit_place == "format" else rng.choice(["General", "0", "#,##0.000"])
    workbook = as_workbook(rows, *changes, formats={letters["length"]: code, letters["rise"]: code})
    return as_strict(workbook) if rng.random() < 0.2 else workbook


def figures(path):
    result = plombercad.size(plombercad.read(path), plombercad.Settings(pressure="5 bar")).to_dict()
    keys = ("length_m", "equivalent_length_m", "fixture_count", "inner_diameter_mm", "end_pressure_kpa")
    return {(pipe["name"], key): pipe[key] for pipe in result["pipes"] for key in keys}, codes(result)


@pytest.mark.parametrize("seed", range(4))
def test_a_table_saved_another_way_gives_the_same_result_or_a_message(tmp_path, seed):
    rng, alike = random.Random(seed), 0
    for _ in range(30):
        sections = random_sections(rng)
        expected, _ = figures(saved(tmp_path, plainly(sections)))
        try:
            found, warnings = figures(saved(tmp_path, another_way(rng, sections)))
        except plombercad.InputError as refused:
            assert "decimals or thousands" in str(refused)
            continue
        assert found == approx(expected) or "decimals-assumed" in warnings
        alike += found == approx(expected)
    assert alike >= 20  # or refusing everything would pass
