"""Hot-water recirculation, by the six steps of the Québec sheets. `circulate.py` runs them in order."""
