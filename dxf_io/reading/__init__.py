"""From a drawing to a network."""
