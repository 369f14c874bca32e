"""Closures: one registry, three engines and one solver."""
