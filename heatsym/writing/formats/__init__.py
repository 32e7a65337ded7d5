"""One small renderer for each format, each with a `render(document)`."""
