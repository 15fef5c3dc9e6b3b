"""The shape of each kind of fixture, with the points at which its pipes arrive."""

from collections.abc import Callable
from functools import partial

from ..base.freecad_values import Shape
from .solids import Body, ball, box, hollow, oval, rod, tube

_PAIR = 75  # each of a mixer's connections, from its middle; cold is on the user's right


def _mixer(parts: list[Shape], back: float, height: float, rim: float) -> Body:
    """Return a fixture of these parts, with a mixer's two tails from the wall up to the rim."""
    tails = [
        s for x in (_PAIR, -_PAIR) for s in tube(6, (x, back, height), (x, back - 50, height), (x / 4, back - 50, rim))
    ]
    return Body([*parts, *tails], (_PAIR, back, height), (-_PAIR, back, height))


def _spout(x: float, y: float, rim: float, rise: float = 110, reach: float = 130) -> list[Shape]:
    return tube(13, (x, y, rim), (x, y, rim + rise), (x, y - reach, rim + rise), (x, y - reach, rim + rise - 35))


def _basin() -> Body:
    bowl = oval(0, 0, (680, 300, 260), (790, 560, 440), (850, 600, 480)).cut(hollow(0, -35, 850, 500, 330, 130))
    return _mixer([bowl, oval(0, 40, (0, 240, 200), (680, 170, 150)), *_spout(0, 185, 850)], 240, 550, 800)


def _hand_basin() -> Body:
    bowl = box(400, 280, 740, 850, corner=60).cut(hollow(0, -25, 850, 330, 190, 85))
    return _mixer(
        [bowl, *_spout(0, 100, 850, 90, 90), *tube(16, (0, 0, 740), (0, 0, 560), (0, 140, 560))], 140, 600, 740
    )


def _collective_basin() -> Body:
    trough = box(1800, 420, 620, 850, corner=40).cut(box(1720, 300, 680, 851, y=-25, corner=40))
    legs = [box(50, 300, 0, 620, x) for x in (-750, 750)]
    return _mixer([trough, *legs, *(part for x in (-600, 0, 600) for part in _spout(x, 170, 850, 180))], 210, 500, 620)


def _sink() -> Body:
    top = box(1200, 600, 700, 900).cut([box(360, 400, 730, 901, x, -30, 50) for x in (-370, 20)])
    ribs = [box(300, 14, 900, 906, 400, y) for y in range(-200, 150, 70)]
    doors = [box(570, 18, 110, 690, x, -269) for x in (-295, 295)]
    return _mixer([top, box(1200, 460, 0, 700, y=-30), *doors, *ribs, *_spout(-175, 240, 900, 240, 200)], 300, 550, 700)


def _laundry_tub() -> Body:
    tub = box(600, 500, 450, 850, corner=30).cut(box(530, 400, 490, 851, y=-15, corner=30))
    legs = [rod(22, (x, y, 0), (x, y, 450)) for x in (-250, 250) for y in (-200, 200)]
    return _mixer([tub, *legs, *_spout(0, 220, 850, 200, 160)], 250, 350, 450)


def _service_sink() -> Body:
    tray = box(600, 600, 0, 260, corner=30).cut(box(520, 520, 40, 261, corner=40))
    mixer = [
        rod(20, (-_PAIR - 20, 260, 900), (_PAIR + 20, 260, 900)),
        *tube(12, (0, 260, 900), (0, 100, 900), (0, 100, 850)),
    ]
    mixer += [rod(12, (x, 300, 900), (x, 260, 900)) for x in (_PAIR, -_PAIR)]
    return Body([tray, *mixer], (_PAIR, 300, 900), (-_PAIR, 300, 900))


def _drinking_fountain() -> Body:
    bowl = box(340, 320, 780, 900, corner=70).cut(hollow(0, -15, 900, 260, 220, 60))
    return _mixer([bowl, box(200, 160, 0, 780, y=40, corner=30), rod(12, (90, 90, 900), (70, 60, 950))], 160, 500, 780)


def _bath() -> Body:
    tub = box(1700, 700, 0, 570, corner=30).cut(box(1540, 540, 150, 571, y=-10, corner=230))
    mixer = [
        rod(22, (-_PAIR - 20, 310, 700), (_PAIR + 20, 310, 700)),
        *tube(14, (0, 310, 700), (0, 190, 690), (0, 190, 660)),
    ]
    mixer += [rod(12, (x, 350, 700), (x, 310, 700)) for x in (_PAIR, -_PAIR)]
    return Body([tub, *mixer], (_PAIR, 350, 700), (-_PAIR, 350, 700))


def _shower() -> Body:
    tray = box(900, 900, 0, 100, corner=30).cut([box(780, 780, 50, 101, corner=60), rod(45, (0, 0, 30), (0, 0, 60))])
    column = [rod(22, (-_PAIR - 20, 400, 1100), (_PAIR + 20, 400, 1100)), rod(30, (0, 100, 2070), (0, 100, 2030), 120)]
    column += [*tube(12, (0, 400, 1100), (0, 400, 2120), (0, 100, 2120), (0, 100, 2070))]
    column += [rod(12, (x, 450, 1100), (x, 400, 1100)) for x in (_PAIR, -_PAIR)]
    return Body([tray, *column], (_PAIR, 450, 1100), (-_PAIR, 450, 1100))


def _pan(y: float, depth: float) -> Shape:
    outside = oval(0, y, (0, 240, depth * 0.75), (200, 220, depth * 0.65), (350, 360, depth), (400, 370, depth))
    return outside.cut(hollow(0, y - 25, 400, 270, depth * 0.68, 170))


def _bidet() -> Body:
    return _mixer([_pan(0, 560), *_spout(0, 215, 400, 60, 80)], 280, 200, 360)


def _flush_valve(y: float, low: float, height: float, back: float) -> list[Shape]:
    body = [rod(34, (0, y, height - 60), (0, y, height + 60)), rod(20, (0, y, height), (0, y - 70, height))]
    return [rod(16, (0, y, low), (0, y, height)), rod(16, (0, y, height), (0, back, height)), *body]


def _wc(has_cistern: bool) -> Body:
    pan = [_pan(-90, 520), box(220, 200, 150, 400, y=240, corner=20)]
    if not has_cistern:
        return Body([*pan, *_flush_valve(290, 400, 1000, 350)], (0, 350, 1000), (-150, 350, 1000))
    cistern = [box(400, 180, 400, 780, y=260, corner=30), rod(25, (0, 260, 780), (0, 260, 792))]
    return Body(
        [*pan, *cistern, *tube(6, (200, 300, 700), (250, 300, 700), (250, 350, 700))], (250, 350, 700), (-250, 350, 700)
    )


def _squat_wc(has_cistern: bool) -> Body:
    pan = box(700, 700, 0, 110, corner=30).cut([box(600, 600, 60, 111, corner=70), rod(60, (0, 150, 10), (0, 150, 70))])
    parts = [pan, *(box(120, 300, 60, 105, x, -90, 40) for x in (-160, 160))]
    if not has_cistern:
        return Body([*parts, *_flush_valve(310, 110, 1100, 350)], (0, 350, 1100), (-150, 350, 1100))
    parts += [rod(16, (0, 320, 110), (0, 320, 1800)), box(400, 160, 1800, 2080, y=270, corner=25)]
    return Body(parts, (150, 350, 2020), (-150, 350, 2020))


def _slop_sink() -> Body:
    bowl = box(460, 460, 250, 500, y=-20, corner=50).cut(box(370, 360, 300, 501, y=-40, corner=60))
    grate = [rod(6, (x, -230, 506), (x, 60, 506)) for x in range(-140, 141, 70)]
    return Body(
        [bowl, rod(150, (0, 0, 0), (0, 0, 250), 120), *grate, *_flush_valve(185, 500, 1100, 250)],
        (0, 250, 1100),
        (-150, 250, 1100),
    )


def _urinal(has_cistern: bool) -> Body:
    shell = oval(0, 0, (520, 160, 140), (650, 360, 320), (1100, 340, 220)).cut(
        oval(0, -70, (640, 200, 150), (760, 290, 330), (1040, 270, 300))
    )
    drain = tube(18, (0, 0, 520), (0, 0, 440), (0, 160, 440))
    if not has_cistern:
        return Body([shell, *drain, *_flush_valve(70, 1100, 1300, 160)], (0, 160, 1300), (-150, 160, 1300))
    cistern = [rod(12, (0, 80, 1100), (0, 80, 1800)), box(320, 160, 1800, 2040, y=80, corner=20)]
    return Body([shell, *drain, *cistern], (120, 160, 2000), (-120, 160, 2000))


def _urinal_stall() -> Body:
    stall = box(480, 400, 0, 1100, corner=30).cut(box(380, 500, 90, 1020, y=-130, corner=150))
    return Body([stall, *_flush_valve(150, 1100, 1300, 200)], (0, 200, 1300), (-150, 200, 1300))


def _washing_machine() -> Body:
    case = box(600, 580, 0, 850, y=10, corner=15).cut(rod(150, (0, -281, 430), (0, -200, 430)))
    door = rod(210, (0, -280, 430), (0, -300, 430)).cut(rod(150, (0, -270, 430), (0, -310, 430)))
    panel = [rod(35, (170, -280, 770), (170, -300, 770)), box(200, 12, 735, 805, -160, -286)]
    return Body([case, door, *panel], (_PAIR, 300, 700), (-_PAIR, 300, 700))


def _dishwasher() -> Body:
    front = [
        box(590, 20, 100, 700, y=-270),
        box(590, 20, 715, 840, y=-270),
        rod(10, (-200, -292, 660), (200, -292, 660)),
    ]
    front += [rod(12, (x, -280, 780), (x, -290, 780)) for x in (120, 170, 220)]
    return Body([box(600, 560, 0, 850, y=20), *front], (_PAIR, 300, 550), (-_PAIR, 300, 550))


def _tap(height: float, has_hose: bool) -> Body:
    parts = [
        *tube(12, (0, 60, height), (0, -50, height), (0, -60, height - 55)),
        rod(28, (0, 60, height), (0, 52, height)),
    ]
    parts += [
        ball(20, (0, 0, height)),
        rod(7, (0, 0, height), (0, 0, height + 60)),
        rod(6, (-35, 0, height + 60), (35, 0, height + 60)),
    ]
    if has_hose:
        loop = (
            (0, -60, height - 55),
            (0, -70, height - 200),
            (90, -50, height - 330),
            (220, -20, height - 300),
            (260, 0, height - 130),
        )
        parts += tube(9, *loop)
    return Body(parts, (0, 60, height), (-150, 60, height))


FIXTURES: dict[str, Callable[[], Body]] = {
    "basin": _basin,
    "hand-basin": _hand_basin,
    "collective-basin": _collective_basin,
    "sink": _sink,
    "service-sink": _service_sink,
    "drinking-fountain": _drinking_fountain,
    "laundry-tub": _laundry_tub,
    "bath": _bath,
    "shower": _shower,
    "bidet": _bidet,
    "wc": partial(_wc, has_cistern=True),
    "wc-flush-valve": partial(_wc, has_cistern=False),
    "squat-wc": partial(_squat_wc, has_cistern=True),
    "squat-wc-flush-valve": partial(_squat_wc, has_cistern=False),
    "slop-sink": _slop_sink,
    "urinal": partial(_urinal, has_cistern=False),
    "urinal-cistern": partial(_urinal, has_cistern=True),
    "urinal-siphonic": _urinal_stall,
    "washing-machine": _washing_machine,
    "dishwasher": _dishwasher,
    "tap": partial(_tap, 900, has_hose=False),
    "garden-tap": partial(_tap, 600, has_hose=True),
}
