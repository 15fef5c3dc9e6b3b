"""The steps that join loose lines into pipes, and stack flat storeys."""
