"""The riser diagram: `tree` finds its `legs`, `layout` gives each a place, and `pages` puts that on sheets."""
