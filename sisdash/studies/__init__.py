"""A Scenario goes in, plain results come out: curves, scores, sweeps and figures."""
