"""Hot-water recirculation, by the six steps of the Québec sheets. `outcome.circulate` is the way in."""
