import pytest

from imbench.graph.readers import read_graph


@pytest.fixture
def read(tmp_path):
    """Write text or bytes to a file and read it as a graph."""

    def write_and_read(content, name="graph.txt", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_graph(path, **options)

    return write_and_read
