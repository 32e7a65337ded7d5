"""Charts and diagrams: plain data, computed once, and a small writer for each medium."""
