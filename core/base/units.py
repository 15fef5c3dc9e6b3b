"""The factor of every unit, each defined here and nowhere else. PlomberCAD computes in SI units.

A constant reads as its name says: `length_m * MM_PER_M` is in millimetres, and `pressure_pa / PA_PER_KPA` in kPa.
"""

MICROMETRES_PER_M = 1e6
MM_PER_M = 1000
CM_PER_M = 100
M_PER_INCH = 0.0254
M_PER_FOOT = 0.3048
MM_PER_INCH = 25.4
INCHES_PER_FOOT = 12
POINTS_PER_INCH = 72  # the printer's point

LITRES_PER_M3 = 1000
LITRES_PER_GALLON = 3.785411784  # the US gallon

SECONDS_PER_MINUTE = 60
SECONDS_PER_HOUR = 3600
HOURS_PER_DAY = 24

GRAVITY_M_S2 = 9.80665
WATER_DENSITY_KG_M3 = 1000.0
PA_PER_KPA = 1000
PA_PER_BAR = 1e5
PA_PER_PSI = 6894.757293168
PA_PER_M_WATER = WATER_DENSITY_KG_M3 * GRAVITY_M_S2

KG_PER_POUND = 0.45359237
W_PER_BTU_H = 0.29307107
FAHRENHEIT_PER_KELVIN = 1.8
FREEZING_FAHRENHEIT = 32

BYTES_PER_MB = 1_000_000

# The units that a user may type for each kind of quantity, and what one of each is in SI units.
LENGTH_M = {"mm": 1 / MM_PER_M, "cm": 1 / CM_PER_M, "m": 1.0, "in": M_PER_INCH, "ft": M_PER_FOOT}
RARE_LENGTH_M = {"dm": 0.1, "km": 1000.0, "yd": 0.9144}  # taken only in FreeCAD's fields, as FreeCAD knows them
PRESSURE_PA = {
    "bar": PA_PER_BAR,
    "kPa": float(PA_PER_KPA),
    "psi": PA_PER_PSI,
    "m": PA_PER_M_WATER,
    "mCE": PA_PER_M_WATER,
    "mH2O": PA_PER_M_WATER,
    "mbar": PA_PER_BAR / 1000,
    "MPa": 1e6,
    "Pa": 1.0,
}
VOLUME_M3 = {"L": 1 / LITRES_PER_M3, "m3": 1.0, "gal": LITRES_PER_GALLON / LITRES_PER_M3}
FLOW_M3_S = {
    "L/s": VOLUME_M3["L"],
    "L/min": VOLUME_M3["L"] / SECONDS_PER_MINUTE,
    "m3/h": 1 / SECONDS_PER_HOUR,
    "gpm": VOLUME_M3["gal"] / SECONDS_PER_MINUTE,
}
VELOCITY_M_S = {"m/s": 1.0, "ft/s": M_PER_FOOT}
HEAT_W = {"W": 1.0, "Btu/h": W_PER_BTU_H}
AREA_M2 = {"m2": 1.0, "ft2": M_PER_FOOT**2, "sqft": M_PER_FOOT**2}
GRADIENT_PA_M = {
    "kPa/m": PRESSURE_PA["kPa"],
    "Pa/m": 1.0,
    "mbar/m": PRESSURE_PA["mbar"],
    "m/m": PA_PER_M_WATER,
    "psi/100ft": PA_PER_PSI / (100 * M_PER_FOOT),
}
