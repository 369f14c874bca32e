"""The results of the three papers, recomputed."""

from sisdash.studies.papers import cluster, long_range, multishell

FIGURES = {
    figure.name: figure for figure in (*cluster.FIGURES, *multishell.FIGURES, *long_range.FIGURES)
}
