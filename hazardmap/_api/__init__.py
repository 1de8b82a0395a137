"""The Python interface: checked entry points over the private modules."""
