"""SIS epidemics on networks: closures and exact simulation."""
