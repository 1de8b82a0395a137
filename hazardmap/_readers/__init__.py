"""Files in, arrays out. One module a format."""
