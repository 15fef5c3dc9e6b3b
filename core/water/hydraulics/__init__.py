"""Friction, fittings, devices and the pressures that they leave."""
