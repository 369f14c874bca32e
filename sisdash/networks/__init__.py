"""Networks as flat arrays: lattices, rewiring, shell tables and files."""
