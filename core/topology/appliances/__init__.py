"""The steps that connect fixtures, devices and origins to the pipes."""
