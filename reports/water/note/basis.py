"""What the calculation rests on: its inputs, its formulas, its fixtures' loads and its sources."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ....core.base.data_tables import STATUSES
from ....core.base.data_tables import table as data_table
from ....core.base.messages import Message, catalogue, say
from ....core.catalogue.materials import FittingLoss
from ....core.catalogue.project_catalogue import TABLES
from ....core.catalogue.systems import System
from ....core.catalogue.zones import ZONES
from ....core.config.presentation import TITLE_KEYS
from ....core.config.settings import drop_k, hot_c, velocities_m_s
from ....core.documents.bill.estimate import material_name
from ....core.water.hydraulics.fitting_losses import loss_of
from ....core.water.records.elements import FixtureRecord
from ....core.water.result.result import Result
from ...note.blocks import Block, Column, Paragraph, Row, kpa, table, wording


def settings(result: Result) -> Iterator[Block]:
    settings, lang = result.settings, result.lang
    if not result.schedule.origins:
        return
    values: dict[str, object] = {
        **result.network.presentation.titles,
        "method": [result.profile.title, settings.method],
        "building": Message(f"building.{settings.building}"),
        "material": sorted({material_name(pipe.size.material, lang) for pipe in result.schedule.pipes}),
        "friction": Message(f"friction.{settings.friction}"),
        "losses": Message(f"losses.{settings.losses}", percent=settings.loss_percent),
        "mixers": not result.profile.counts_units and Message(f"mixers.{settings.mixers}"),
        "velocity": [
            Message("report.velocity", zone=Message(f"{'zone' if z in ZONES else 'system'}.{z}"), limit=v)
            for z, v in velocities_m_s(settings).items()
        ],
        "origins": [
            Message("report.origin", id=o.id, kpa=o.pressure_pa / 1000, at=result.network.where(o.position))
            for o in result.schedule.origins
        ],
        "use": settings.use and Message(f"use.{settings.use}"),
        "tap-flows": "cstc-din-taps" in result.profile.tables and Message(f"table.cstc-{settings.tap_flows}-taps"),
        "peak-formula": settings.peak_formula and "{:g} S^{:g} {:+g}".format(*settings.peak_formula),
        "hot-water": result.schedule.circuits
        and Message("report.hot-water", hot=hot_c(settings), drop=drop_k(settings)),
        "insulation": settings.insulation,
        "ring-shut": settings.ring_shut and Message("report.ring-shut"),
        "catalogue": [name for key in TABLES for name in getattr(settings, key) or ()],
        "units": "" if not result.network.has_geometry else result.network.units,
    }
    rows = [
        Row((say(f"{'title' if key in TITLE_KEYS else 'setting'}.{key}", lang), say("report.value", lang, value=value)))
        for key, value in values.items()
        if value
    ]
    yield table([Column("setting"), Column("value")], rows, lang, "")


def sources(result: Result) -> Iterator[Block]:
    lang, rows = result.lang, []
    returns = ("return-pipes", "heat-loss") if any(pipe.system == "return" for pipe in result.schedule.pipes) else ()
    inserts = ("insert-fittings",) if any(pipe.size.material == "pex-astm" for pipe in result.schedule.pipes) else ()
    for name in (
        *result.profile.tables,
        "materials",
        "pipe-sizes",
        "fittings",
        *inserts,
        "meters",
        *returns,
        "design-rules",
    ):
        found = data_table(name)
        counts = Counter(row["status"] for row in found.rows)
        rows.append(Row((say(f"table.{name}", lang), "; ".join(found.sources), *(counts[s] or None for s in STATUSES))))
    yield Paragraph("p", say("report.sources-note", lang), "note")
    yield table([Column("table"), Column("source"), *(Column(f"status-{s}", ".0f") for s in STATUSES)], rows, lang, "")


def working(result: Result) -> Iterator[Block]:
    if not result.schedule.origins:
        return
    lang, settings, site = result.lang, result.settings, result.schedule.solution.ordered
    yield from (Paragraph("p", say(key, lang)) for key in [f"working.{settings.method}"] if key in catalogue())
    friction = Message(f"formula.{settings.friction}")
    yield Paragraph("p", say("working.losses", lang, friction=friction, gradient=result.profile.pa_per_m_height / 1000))
    yield from [Paragraph("p", say("working.rings", lang))] * bool(site.closes_loop.any())
    used = {group.material.name: group.material for group in site.groups}
    walls = [
        Row((material_name(m.name, lang), m.roughness_m * 1e6, m.hazen_williams_c, m.flamant_factor))
        for m in used.values()
    ]
    yield table(
        [Column("material"), *(Column(key, "g") for key in ("roughness", "hazen-williams", "flamant"))], walls, lang
    )
    kinds_borne = sorted({kind for borne in result.schedule.fitting_counts.values() for kind in borne} - {"reducer"})
    rows = [
        Row(
            (
                say(f"mark.{kind}", lang),
                _fitting_name(kind, lang),
                material_name(material.name, lang),
                _loss_text(*loss_of(site, material, kind), lang),
            )
        )
        for kind in kinds_borne
        for material in used.values()
    ]
    if any("reducer" in borne for borne in result.schedule.fitting_counts.values()):
        loss = _loss_text(*loss_of(site, next(iter(used.values())), "reducer"), lang)
        rows.append(Row((say("mark.reducer", lang), say("fitting.reducer", lang), "", loss)))
    if rows:
        yield table([Column(key) for key in ("code", "kind", "material", "counts-as")], rows, lang)


def _fitting_name(kind: str, lang: str) -> str:
    return next(
        say(key, lang) for key in (f"{group}.{kind}" for group in ("outlet", "fitting", "kind")) if key in catalogue()
    )


def _loss_text(loss: FittingLoss, times: int, lang: str) -> str:
    if loss.by_bore:
        each = [Message("working.at-bore", length=length * times, bore=bore * 1000) for bore, length in loss.by_bore]
        return say("report.value", lang, value=each)
    name, figure = next(
        ((n, f) for n, f in zip(("bores", "zeta", "length"), loss[:3], strict=True) if f), ("bores", 0.0)
    )
    return say(f"working.{name}", lang, value=float(figure * times))


def fixture_summary(result: Result) -> Iterator[Block]:
    """A load is read from a pipe that feeds one such fixture and nothing else."""
    schedule, lang = result.schedule, result.lang
    load = next(
        (k for k in ("fixture_units", "base_flow_l_s") if any(k in pipe.method_values for pipe in schedule.pipes)), ""
    )
    feeding = {pipe.end_node: pipe for pipe in schedule.pipes if pipe.fixture_count == 1}
    groups: dict[tuple[str, float, tuple[str, ...]], list[FixtureRecord]] = defaultdict(list)
    for fixture in schedule.fixtures:
        name = fixture.own_kind or say(f"kind.{fixture.kind}", lang)
        groups[name, fixture.required_pa, tuple(fixture.connections)].append(fixture)
    rows = []
    for (name, required_pa, systems), fixtures in sorted(groups.items()):
        loads = []
        for system in (System.COLD, System.HOT):
            pipes = (feeding.get(fixture.connections[system].id) for fixture in fixtures if system in systems)
            found = sorted({pipe.method_values[load] for pipe in pipes if pipe and load in pipe.method_values})
            loads.append(
                " / ".join(map(wording(Column(load, "g"), lang), found)) if found else "?" * (system in systems)
            )
        rows.append(Row((name, len(fixtures), *loads, kpa(required_pa), kpa(min(f.pressure_pa for f in fixtures)))))
    unit = "units" if load == "fixture_units" else "flow"
    columns = [Column("kind"), Column("quantity", ".0f"), *(Column(f"{s}-{unit}", "g") for s in ("cold", "hot"))]
    if rows:
        yield table([*columns, Column("required", ".1f"), Column("least-pressure", ".1f")], rows, lang)
        yield from [Paragraph("p", say("report.load-unknown", lang), "note")] * any("?" in row.cells for row in rows)
