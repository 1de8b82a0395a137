"""The validated settings, one module a section."""
