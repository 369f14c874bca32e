"""Exact simulation: compiled kernels, estimators and the master equation."""
