"""A download has the publisher's bytes, whatever encoding its server declares."""

import gzip
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest

from imbench.errors import DatasetError
from imbench.graph.download import download

TEXT = b"1 2\n2 3\n" * 100
PACKED = gzip.compress(TEXT)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Encoding", self.server.encoding)
        self.send_header("Content-Length", str(len(self.server.body)))
        self.end_headers()
        self.wfile.write(self.server.body)

    def log_message(self, *_):
        pass


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("imbench.graph.download.RETRIES", 0)
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()

        def serve_and_download(name, encoding, body, checksum):
            server.encoding, server.body = encoding, body
            download(f"http://127.0.0.1:{server.server_port}/{name}", tmp_path / name, checksum, str)
            return (tmp_path / name).read_bytes()

        yield serve_and_download
        server.shutdown()


@pytest.mark.parametrize(
    ("name", "encoding", "body", "published"),
    [
        ("g.txt.gz", "gzip", PACKED, PACKED),
        ("g.tgz", "x-gzip", PACKED, PACKED),
        ("g.txt.gz", "gzip", gzip.compress(PACKED), PACKED),
        ("g.txt", "gzip", PACKED, TEXT),
    ],
    ids=["labelled", "old label", "compressed again", "plain file"],
)
def test_an_encoded_file_passes_its_checksum(fetch, name, encoding, body, published):
    assert fetch(name, encoding, body, sha256(published).hexdigest()) == published


def test_a_broken_encoding_is_explained_and_not_kept(fetch, tmp_path):
    with pytest.raises(DatasetError, match="broke off"):
        fetch("g.txt.gz", "gzip", gzip.compress(PACKED)[:-10], "")
    assert not list(tmp_path.iterdir())
