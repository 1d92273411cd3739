"""A street network as networkx and OSMnx hold it."""

from typing import Any
from xml.sax.saxutils import escape, quoteattr

NODE_KEYS = ("x", "y", "lon", "lat")
EDGE_KEYS = ("travel_time", "length", "geometry")


def has_places(graph: Any) -> bool:
    """Whether its nodes have coordinates."""
    return any({"x", "y"} <= data.keys() or {"lon", "lat"} <= data.keys() for _, data in graph.nodes(data=True))


def graphml(graph: Any) -> bytes:
    """The graph as a file with what the command's reader takes from one. A shapely line is written as its text."""

    def data(attributes: dict[str, Any], keys: tuple[str, ...]) -> str:
        given = (key for key in keys if attributes.get(key) is not None)
        return "".join(f'<data key="{key}">{escape(str(attributes[key]))}</data>' for key in given)

    parts = ["<graphml>", *(f'<key id="{key}"/>' for key in NODE_KEYS + EDGE_KEYS)]
    parts.append(f'<graph edgedefault="{"directed" if graph.is_directed() else "undirected"}">')
    parts += (f"<node id={quoteattr(str(node))}>{data(own, NODE_KEYS)}</node>" for node, own in graph.nodes(data=True))
    for source, target, own in graph.edges(data=True):
        parts.append(f"<edge source={quoteattr(str(source))} target={quoteattr(str(target))}>")
        parts.append(f"{data(own, EDGE_KEYS)}</edge>")
    return "".join([*parts, "</graph></graphml>"]).encode()
