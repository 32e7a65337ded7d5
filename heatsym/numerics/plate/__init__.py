"""Values on a rectangle."""
