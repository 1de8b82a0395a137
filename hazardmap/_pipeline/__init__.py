"""Joins readers, calculation and writers: splits a map into tiles, runs each, gathers."""
