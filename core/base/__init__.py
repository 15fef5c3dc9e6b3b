"""What every other folder uses: errors, findings, messages, units, geometry and trees."""
