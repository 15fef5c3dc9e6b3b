"""Heaters, tanks, and the devices that sit in a pipe."""

from collections.abc import Callable
from functools import partial

from ..base.freecad_values import Shape
from .solids import Body, ball, box, rod, tube


def _water_heater() -> Body:
    shell = rod(280, (0, 0, 100), (0, 0, 1250))
    shell = shell.makeFillet(90, [edge for edge in shell.Edges if edge.BoundBox.ZLength < 1e-6])
    feet = [rod(20, (x, y, 0), (x, y, 110)) for x, y in ((0, 170), (-150, -90), (150, -90))]
    stubs = [rod(14, (x, 0, 1240), (x, 0, 1330)) for x in (100, -100)]
    return Body([shell, *feet, *stubs, box(180, 50, 220, 420, y=-280, corner=15)], (100, 0, 1330), (-100, 0, 1330))


def _gas_water_heater() -> Body:
    case = box(360, 240, 1300, 1950, corner=25).cut(box(90, 30, 1500, 1560, y=-115))
    knobs = [rod(22, (x, -120, 1390), (x, -140, 1390)) for x in (-70, 70)]
    stubs = [rod(10, (x, 60, 1300), (x, 60, 1200)) for x in (100, -100)]
    return Body([case, rod(60, (0, 0, 1950), (0, 0, 2200)), *knobs, *stubs], (100, 60, 1200), (-100, 60, 1200))


def _instant_water_heater() -> Body:
    stubs = [rod(10, (x, 20, 1300), (x, 20, 1220)) for x in (50, -50)]
    return Body(
        [box(230, 110, 1300, 1770, corner=25), rod(28, (0, -55, 1560), (0, -70, 1560)), *stubs],
        (50, 20, 1220),
        (-50, 20, 1220),
    )


def _softener() -> Body:
    bottle = [rod(130, (0, 0, -900), (0, 0, -180)), rod(130, (0, 0, -180), (0, 0, -60), 45)]
    return Body([rod(20, (-130, 0, 0), (130, 0, 0)), box(150, 150, -60, 90, corner=25), *bottle])


def _tank() -> Body:
    parts = [
        rod(550, (0, 0, 0), (0, 0, 1150)),
        rod(550, (0, 0, 1150), (0, 0, 1300), 220),
        rod(220, (0, 0, 1300), (0, 0, 1350)),
    ]
    parts += [rod(562, (0, 0, z), (0, 0, z + 40)) for z in (350, 750)]
    parts += [rod(20, (-540, 0, 1080), (-650, 0, 1080)), rod(25, (540, 0, 80), (650, 0, 80))]
    return Body(parts, (-650, 0, 1080), outlet=(650, 0, 80))


def _meter() -> Body:
    dial = rod(55, (0, 0, -35), (0, 0, 65)).cut(rod(45, (0, 0, 57), (0, 0, 70)))
    nuts = [rod(30, (x, 0, 0), (x + 25, 0, 0)) for x in (-95, 70)]
    return Body([rod(22, (-95, 0, 0), (95, 0, 0)), dial, rod(3, (0, 0, 60), (28, 24, 60)), *nuts])


def _pump() -> Body:
    flanges = [rod(55, (x, 0, 0), (x + 16, 0, 0)) for x in (-160, 144)]
    motor = [rod(40, (0, 0, 50), (0, 0, 140)), rod(80, (0, 0, 140), (0, 0, 380)), box(70, 90, 220, 320, y=-90)]
    return Body(
        [
            rod(28, (-160, 0, 0), (160, 0, 0)),
            rod(105, (0, 0, -50), (0, 0, 50)),
            *flanges,
            *motor,
            box(240, 200, -80, -50),
        ]
    )


def _manifold() -> Body:
    outlets = [rod(11, (x, 0, 0), (x, 0, -55)) for x in range(-90, 91, 60)]
    return Body([rod(26, (-130, 0, 0), (130, 0, 0)), *outlets])


def _device() -> Body:
    return Body(
        [rod(22, (-90, 0, 0), (90, 0, 0)), rod(58, (0, 0, -25), (0, 0, 35)), rod(48, (0, 0, -220), (0, 0, -25))]
    )


def _valve(handle: Callable[[], list[Shape]]) -> Body:
    return Body([ball(34), rod(16, (0, 0, 0), (-65, 0, 0), 32), rod(16, (0, 0, 0), (65, 0, 0), 32), *handle()])


def _wheel() -> list[Shape]:
    return [rod(7, (0, 0, 0), (0, 0, 95)), rod(42, (0, 0, 90), (0, 0, 100))]


def _lever() -> list[Shape]:
    return tube(7, (0, 0, 0), (0, 0, 60), (110, 0, 60))


def _bar() -> list[Shape]:
    return [rod(12, (0, 0, 0), (0, 0, 70)), rod(7, (-35, 0, 70), (35, 0, 70))]


def _arrow() -> list[Shape]:
    return [rod(5, (-35, 0, 45), (10, 0, 45)), rod(15, (10, 0, 45), (45, 0, 45), 1)]


def _bell() -> list[Shape]:
    return [rod(45, (0, 0, 25), (0, 0, 120), 16), rod(6, (0, 0, 0), (0, -60, 0)), rod(24, (0, -60, 0), (0, -75, 0))]


def _spring() -> list[Shape]:
    return [rod(18, (0, 0, 0), (0, 0, 90)), *tube(10, (0, 0, 0), (0, -60, 0), (0, -60, -60))]


def _dial() -> list[Shape]:
    return [rod(12, (0, 0, 0), (30, 0, 65)), rod(30, (28, 0, 60), (42, 0, 90)), rod(5, (-35, 0, 0), (-50, 0, 55))]


DEVICES: dict[str, Callable[[], Body]] = {
    "origin": lambda: Body([ball(80)]),
    "meter": _meter,
    "water-heater": _water_heater,
    "gas-water-heater": _gas_water_heater,
    "instant-water-heater": _instant_water_heater,
    "softener": _softener,
    "pump": _pump,
    "tank": _tank,
    "manifold": _manifold,
    "flat-entry": lambda: Body([ball(45)]),
    "device": _device,
    "pressure-reducer": partial(_valve, _bell),
    "safety-valve": partial(_valve, _spring),
    "balancing-valve": partial(_valve, _dial),
    "expansion-vessel": lambda: Body([ball(24), rod(10, (0, 0, 0), (0, 0, 80)), ball(130, (0, 0, 200))]),
    "arrester": lambda: Body([ball(18), rod(9, (0, 0, 0), (0, 0, 50)), rod(24, (0, 0, 50), (0, 0, 170))]),
    "gate-valve": partial(_valve, _wheel),
    "globe-valve": partial(_valve, _wheel),
    "angle-valve": partial(_valve, _bar),
    "plug-valve": partial(_valve, _bar),
    "ball-valve": partial(_valve, _lever),
    "butterfly-valve": partial(_valve, _lever),
    "check-valve": partial(_valve, _arrow),
}
