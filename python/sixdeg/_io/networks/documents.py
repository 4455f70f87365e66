"""Networks that are documents and not lines: node-link JSON, GML, GraphML and GEXF."""

import io
import json
import re
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from sixdeg import _core
from sixdeg._errors import DataError
from sixdeg._io.extras import needing
from sixdeg._io.networks.direction import Read
from sixdeg._io.text import TextFile
from sixdeg._io.wording import counted, printable

MAX_CHARACTERS = 1 << 30
TITLES = {"gml": "GML", "graphml": "GraphML", "gexf": "GEXF"}
_GEXF_1_2 = 'xmlns="http://www.gexf.net/1.2draft"'
_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"))
_ID_KEYS = ("id", "key", "ID", "Id")
_NAME_KEYS = ("name", "label", "Name", "Label")


def _text(value: object) -> str | None:
    """An id or a name, if the value can be one."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return None
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value).encode(errors="replace").decode().strip() or None


def _first(attributes: Mapping[str, object], keys: Iterable[str]) -> str | None:
    for key in keys:
        if text := _text(attributes.get(key)):
            return text
    return None


def _attributes(item: object) -> Mapping[str, Any]:
    """Cytoscape keeps an item's attributes under "data", and graphology under "attributes"."""
    if not isinstance(item, dict):
        return {}
    merged = {}
    for key in ("data", "attributes"):
        if isinstance(item.get(key), dict):
            merged.update(item[key])
    return merged | item


def _lists_in(document: object) -> tuple[Mapping[str, Any], object, list[Any]] | None:
    """The object that holds the graph, its nodes and its edges."""
    if isinstance(document, list) and document and _ends(document[0]):
        return {}, [], document
    for _ in range(3):
        if not isinstance(document, dict):
            return None
        for key in ("links", "edges"):
            if isinstance(document.get(key), list):
                return document, document.get("nodes", []), document[key]
        document = document.get("elements") or document.get("graph") or document.get("data")
    return None


def _ends(edge: object) -> list[object] | None:
    if isinstance(edge, list):
        return edge[:2] if len(edge) > 1 else None
    attributes = _attributes(edge)
    for one, other in _END_KEYS:
        if one in attributes and other in attributes:
            return [attributes[one], attributes[other]]
    return None


def read_node_link(file: TextFile) -> Read:
    """Reads `{"nodes": [...], "links": [...]}`, as d3, NetworkX and Cytoscape write it."""
    try:
        document = json.loads(file.read(MAX_CHARACTERS), strict=False)
    except json.JSONDecodeError as error:
        raise file.error(f"not valid JSON: {error.msg}.", error.lineno) from None
    except (ValueError, RecursionError):
        raise file.error("the JSON nests too deeply, or has a huge number.") from None
    found = _lists_in(document)
    if found is None or not isinstance(found[1], list | dict):
        raise file.error('this is JSON, but not a network with "nodes" and "links" or "edges".')
    graph, nodes, edges = found
    if isinstance(nodes, dict):
        nodes = [{**_attributes(node), "id": id} for id, node in nodes.items()]
    pairs = []
    for number, edge in enumerate(edges, 1):
        ends = [
            _first(end, _ID_KEYS) if isinstance(end, dict) else end for end in _ends(edge) or ()
        ]
        if not ends or not all(map(_text, ends)):
            raise file.error(f'link {number:,} of the JSON has no "source" and "target".')
        pairs.append(ends)
    assert isinstance(nodes, list)
    loader = _core.NetworkLoader()
    try:
        _add_nodes(file, loader, nodes, [end for pair in pairs for end in pair])
        for one, other in pairs:
            loader.add_edge(str(_text(one)), str(_text(other)))
    except DataError as error:
        raise _placed(file, error) from None
    undeclared = loader.counts()["nodes"] - len(nodes)
    if nodes and undeclared > 0:
        file.notes.append(
            f'{file.name}: the links have {counted(undeclared, "id")} that "nodes" does not.'
        )
    directed = graph.get("directed")
    return Read(loader, directed if isinstance(directed, bool) else None)


def _add_nodes(
    file: TextFile, loader: _core.NetworkLoader, nodes: list[Any], ends: list[object]
) -> None:
    """A link gives its ends by their ids, their names, or their places in the list of nodes."""
    attributes = [_attributes(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    ids = [_first(node, _ID_KEYS) for node in attributes]
    names = [_first(node, _NAME_KEYS) or id for node, id in zip(attributes, ids, strict=True)]
    wanted = set(map(_text, ends))
    places: list[str | None] = [str(place) for place in range(len(nodes))]
    if all(ids) and wanted <= set(ids):
        keys = ids
    elif wanted <= set(places) and not (all(names) and wanted <= set(names)):
        keys = places
    elif all(ids) and len(wanted & set(ids)) >= len(wanted & set(names)):
        keys = ids
    else:
        keys = names
    if nodes and wanted and not wanted & set(keys):
        raise file.error("the links of the JSON refer to no node by its id, name or place.")
    for key, name in zip(keys, names, strict=True):
        if key is None:
            raise file.error('a node of the JSON has no "id" or "name".')
        loader.add_node(key)
        loader.name(key, name or "")


def _placed(file: TextFile, error: DataError) -> DataError:
    """The core's refusal of an id reads on from the text that has it."""
    return error if str(error).startswith(file.name) else file.error(f"it {error}")


def read_with_networkx(file: TextFile, format: str) -> Read:
    """Reads GML, GraphML or GEXF. A node's label or name is its name."""
    graph = _parsed(file, format)
    loader = _core.NetworkLoader()
    try:
        for node, attributes in graph.nodes(data=True):
            loader.add_node(str(node))
            loader.name(str(node), _first(attributes, _NAME_KEYS) or "")
        for node, neighbours in graph.adjacency():
            loader.add_list(str(node), list(map(str, neighbours)))
    except DataError as error:
        raise _placed(file, error) from None
    return Read(loader, graph.is_directed())


def _parsed(file: TextFile, format: str) -> Any:  # noqa: ANN401
    with needing("formats", TITLES[format]):
        import networkx
    text = file.read(MAX_CHARACTERS).lstrip()
    if "<!ENTITY" in text and format != "gml":
        raise file.error("the XML defines entities, which are not read. Remove them.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if format == "gml":
                # Without this, NetworkX refuses an edge that is there twice.
                text = re.sub(r"(?m)^\s*multigraph\s+\d\s*$", "", text)
                text = re.sub(r"(?i)\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
                return networkx.parse_gml(text, label=None)
            # GEXF's versions differ in nothing that is read here, and NetworkX knows only some.
            text = re.sub(r'xmlns="https?://(www\.)?gexf\.net/[^"]*"', _GEXF_1_2, text, count=1)
            xml = io.BytesIO(re.sub(r"^<\?xml[^>]*>", "", text).encode(errors="replace"))
            return networkx.read_graphml(xml) if format == "graphml" else networkx.read_gexf(xml)
    except MemoryError:
        raise
    except Exception as error:
        # NetworkX lets every kind of exception out of a file that it does not expect.
        problem = printable(str(error)[:200]) or type(error).__name__
        raise file.error(f"NetworkX cannot read this {TITLES[format]}: {problem}.") from None
