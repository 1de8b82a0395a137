"""Results in, files out. One module a format; none knows a method by name."""
