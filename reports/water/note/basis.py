"""The note's sections on what the calculation rests on: its settings, its formulas and its sources."""

from collections.abc import Iterator

from ....core.base.data_tables import DataTable
from ....core.base.data_tables import table as data_table
from ....core.base.messages import Locale, Message, catalogue, say
from ....core.base.units import LITRES_PER_M3, MICROMETRES_PER_M, MM_PER_M, PA_PER_KPA
from ....core.catalogue.materials import FittingLoss, Material
from ....core.catalogue.project_catalogue import TABLES
from ....core.catalogue.systems import System
from ....core.catalogue.zones import ZONES
from ....core.config.settings import catalogue_of, drop_k, hot_c, velocities_m_s
from ....core.documents.bill.items import material_name
from ....core.sizing.result import Result
from ....core.water.hydraulics.fitting_losses import loss_of
from ....core.water.records.elements import OriginRecord
from ...note.blocks import Block, Column, Paragraph, Row, table, text_columns


def settings(result: Result) -> Iterator[Block]:
    """Yield a table of the settings that the sizes depend on."""
    if not result.schedule.origins:
        return
    lang = result.lang
    rows = []
    for key, value in _setting_values(result).items():
        if value:
            name = say(f"setting.{key}", lang)
            rows.append(Row((name, say("report.value", lang, value=value))))
    yield table(text_columns("setting", "value"), rows, lang, is_tight=False)


def _setting_values(result: Result) -> dict[str, object]:
    """Each value is a text, a message or a list of these, in the order of the table's rows."""
    chosen, network, schedule = result.settings, result.network, result.schedule
    values: dict[str, object] = {
        "method": [result.profile.title, chosen.method],
        "building": Message(f"building.{chosen.building}"),
        "material": sorted({material_name(pipe.size.material, result.lang) for pipe in schedule.pipes}),
        "friction": Message(f"friction.{chosen.friction}"),
        "losses": Message(f"losses.{chosen.losses}", percent=chosen.loss_percent),
    }
    if not result.profile.counts_units:
        values["mixers"] = Message(f"mixers.{chosen.mixers}")
    if _market_counts(result):
        values["market"] = [Message(f"market.{chosen.market}"), Message(f"stock.{chosen.stock}")]
    values["shortest-stretch"] = chosen.shortest_stretch
    values["tap-pressure"] = chosen.tap_pressure
    values["velocity"] = [_velocity_limit(name, limit) for name, limit in velocities_m_s(chosen).items()]
    values["origins"] = [_origin(origin, network.where(origin.position)) for origin in schedule.origins]
    if chosen.use:
        values["use"] = Message(f"use.{chosen.use}")
    if "cstc-din-taps" in result.profile.tables:
        values["tap-flows"] = Message(f"table.cstc-{chosen.tap_flows}-taps")
    if "ipc-curve" in result.profile.tables or "upc-curve" in result.profile.tables:
        values["curve-reading"] = Message(f"curve-reading.{chosen.curve_reading or 'between-rows'}")
    if "wdc-rules" in result.profile.tables:
        values["probabilities"] = Message(f"probabilities.{chosen.probabilities or 'level-off'}")
    if chosen.peak_formula:
        factor, exponent, offset = chosen.peak_formula
        values["peak-formula"] = f"{factor:g} S^{exponent:g} {offset:+g}"
    if schedule.circuits:
        values["hot-water"] = Message("report.hot-water", hot=hot_c(chosen), drop=drop_k(chosen))
    values["insulation"] = chosen.insulation
    if chosen.ring_shut:
        values["ring-shut"] = Message("report.ring-shut")
    values["catalogue"] = [name for key in TABLES for name in getattr(chosen, key) or ()]
    if network.has_geometry:
        values["units"] = network.units
    return values


def _market_counts(result: Result) -> bool:
    """Whether any pipe is of a material whose sizes differ from one market to another."""
    used = {pipe.size.material for pipe in result.schedule.pipes}
    return any(row["material"] in used for row in data_table("market-series").rows)


def _velocity_limit(zone_or_system: str, limit_m_s: float) -> Message:
    group = "zone" if zone_or_system in ZONES else "system"
    return Message("report.velocity", zone=Message(f"{group}.{zone_or_system}"), limit=limit_m_s)


def _origin(origin: OriginRecord, at: str) -> Message:
    told = Message("report.origin", id=origin.id, kpa=origin.pressure_pa / PA_PER_KPA, at=at)
    return with_part_in_supply(told, origin)


def with_part_in_supply(told: Message, origin: OriginRecord) -> Message:
    """Return what is told of an origin, with its tank, and its part in the flow where there are several."""
    if origin.tank:
        told = Message("parallel.of-tank", what=told, id=origin.tank)
    if origin.state != "duty":
        return Message("parallel.with-state", what=told, state=Message(f"state.{origin.state}"))
    if origin.shares_with:
        return Message("parallel.giving", what=told, flow=origin.flow_m3_s * LITRES_PER_M3)
    return told


def working(result: Result) -> Iterator[Block]:
    """Yield the method's formulas in words, the roughness of each material, and what each fitting counts as."""
    if not result.schedule.origins:
        return
    lang = result.lang
    ordered = result.schedule.solution.ordered
    method_key = f"working.{result.settings.method}"
    if method_key in catalogue():
        yield Paragraph(say(method_key, lang))
    friction = Message(f"formula.{result.settings.friction}")
    kpa_per_m_height = result.profile.pa_per_m_height / PA_PER_KPA
    yield Paragraph(say("working.losses", lang, friction=friction, gradient=kpa_per_m_height))
    if (ordered.closes_loop & ~ordered.among_units).any() or any(len(mesh.draws) > 1 for mesh in ordered.meshes):
        yield Paragraph(say("working.rings", lang))
    if ordered.meshes:
        yield Paragraph(say("parallel.working", lang))
    materials = list({group.material.name: group.material for group in ordered.groups}.values())
    yield _roughness_table(materials, lang)
    fitting_rows = _fitting_rows(result, materials)
    if fitting_rows:
        yield table(text_columns("code", "kind", "material", "counts-as"), fitting_rows, lang)


def _roughness_table(materials: list[Material], lang: Locale) -> Block:
    columns = [Column("material"), Column("roughness", "g"), Column("hazen-williams", "g"), Column("flamant", "g")]
    rows = []
    for material in materials:
        name = material_name(material.name, lang)
        roughness_um = material.roughness_m * MICROMETRES_PER_M
        rows.append(Row((name, roughness_um, material.hazen_williams_c, material.flamant_factor)))
    return table(columns, rows, lang)


def _fitting_rows(result: Result, materials: list[Material]) -> list[Row]:
    """Each kind of fitting in use has a row for each material. A reducer has one row for them all."""
    lang = result.lang
    ordered = result.schedule.solution.ordered
    kinds = {kind for fittings in result.schedule.fitting_counts.values() for kind in fittings}
    rows = []
    for kind in sorted(kinds - {"reducer"}):
        for material in materials:
            loss = _loss_text(*loss_of(ordered, material, kind), lang)
            name = _fitting_name(kind, lang)
            rows.append(Row((say(f"mark.{kind}", lang), name, material_name(material.name, lang), loss)))
    if "reducer" in kinds:
        loss = _loss_text(*loss_of(ordered, materials[0], "reducer"), lang)
        rows.append(Row((say("mark.reducer", lang), say("fitting.reducer", lang), "", loss)))
    return rows


def _fitting_name(kind: str, lang: Locale) -> str:
    keys = (f"outlet.{kind}", f"fitting.{kind}", f"kind.{kind}")
    return next(say(key, lang) for key in keys if key in catalogue())


def _loss_text(loss: FittingLoss, times: int, lang: Locale) -> str:
    """Word what a fitting loses, in whichever of the four ways its table gives it."""
    if loss.by_bore:
        lengths = [
            Message("working.at-bore", length=length_m * times, bore=bore_m * MM_PER_M)
            for bore_m, length_m in loss.by_bore
        ]
        return say("report.value", lang, value=lengths)
    ways = {"working.bores": loss.diameters, "working.zeta": loss.zeta, "working.length": loss.length_m}
    for key, value in ways.items():
        if value:
            return say(key, lang, value=float(value * times))
    return say("working.bores", lang, value=0.0)


def tables_used(result: Result) -> list[DataTable]:
    """Return the data tables that the sizes rest on."""
    pipes = result.schedule.pipes
    names = [*result.profile.tables, "materials", "pipe-sizes", "fittings"]
    if _market_counts(result):
        names.append("market-series")
    materials = catalogue_of(result.settings).materials
    if any(materials[name].insert_fittings for name in {pipe.size.material for pipe in pipes}):
        names.append("insert-fittings")
    is_in_inches = any(device.meter and device.meter.inches for device in result.schedule.devices)
    names.append("inch-meters" if is_in_inches else "meters")
    if any(pipe.system == System.RETURN for pipe in pipes):
        names += ["return-pipes", "heat-loss"]
    names.append("design-rules")
    return [data_table(name) for name in names]
