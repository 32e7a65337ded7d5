"""The local page of `heatsym serve`. Internal, and so are its routes."""
