"""Users' network files: edge lists, matrices, workbooks and the common graph formats."""

from sisdash.networks.reading.files import read_bytes, read_network
from sisdash.networks.reading.limits import MAX_BYTES, MAX_EDGES, MAX_NODES
from sisdash.networks.reading.results import AmbiguousColumns, NetworkFileError, Preview, Reading
from sisdash.networks.reading.writing import edge_list_text

__all__ = [
    "MAX_BYTES",
    "MAX_EDGES",
    "MAX_NODES",
    "AmbiguousColumns",
    "NetworkFileError",
    "Preview",
    "Reading",
    "edge_list_text",
    "read_bytes",
    "read_network",
]
