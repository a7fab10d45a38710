"""Finding and downloading datasets, with a catalog of one toy that a loopback server holds."""

import gzip
import io
import os
import tarfile
import time
import zipfile
from dataclasses import replace
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest

from imbench.errors import DatasetError, InputError
from imbench.graph import catalog, datasets
from imbench.graph.catalog import DatasetInfo, Form
from imbench.graph.loading import fetch, load

TEXT = b"1 2\n2 3\n3 4\n"
PACKED = gzip.compress(TEXT)
SHA256 = [sha256(TEXT).hexdigest()]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.agents.append(self.headers["User-Agent"])
        answers = self.server.answers
        status, body, *length = answers.pop(0) if len(answers) > 1 else answers[0]
        self.send_response(status)
        self.send_header("Content-Length", length[0] if length else len(body))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.answers, server.agents = [(200, PACKED)], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
        monkeypatch.setattr(time, "sleep", lambda _: None)
        yield server
        server.shutdown()


@pytest.fixture
def downloads(tmp_path, monkeypatch):
    monkeypatch.setenv("IMBENCH_DOWNLOADS", str(tmp_path / "downloads"))
    monkeypatch.delenv("IMBENCH_DATA", raising=False)
    return tmp_path / "downloads"


@pytest.fixture
def toy(server, downloads, monkeypatch):
    """Replaces the whole catalog before downloads are allowed, so no real address can be reached."""

    def define(*names, **checks):
        form = Form("toy.txt", [f"{server.url}/{name}" for name in names], **checks)
        entry = DatasetInfo("toy", "Toy", directed=False, nodes=4, edges=3, forms=[form])
        monkeypatch.setattr(catalog, "datasets", lambda: {"toy": entry})

    define("toy.txt.gz", sha256=SHA256)
    monkeypatch.setenv("IMBENCH_OFFLINE", "0")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return define


def archived(name, files):
    buffer = io.BytesIO()
    if name.endswith(".zip"):
        with zipfile.ZipFile(buffer, "w") as archive:
            for member, data in files.items():
                archive.writestr(member, data)
    else:
        with tarfile.open(fileobj=buffer, mode="w:bz2") as archive:
            for member, data in files.items():
                info = tarfile.TarInfo(member)
                info.size = len(data)
                archive.addfile(info, io.BytesIO(data))
    return buffer.getvalue()


def test_a_dataset_is_downloaded_once_under_our_own_name(toy, server, downloads):
    assert (load("toy").edges, load("toy").directed, load("toy", directed=True).arcs) == (3, False, 3)
    assert list(downloads.iterdir()) == [fetch("toy")]
    assert len(server.agents) == 1
    assert "imbench" in server.agents[0]


@pytest.mark.parametrize("checks", [{"sha256": SHA256}, {}])
@pytest.mark.parametrize("name", ["all.zip", "all.tar.bz2"])
def test_the_file_is_taken_from_an_archive(toy, server, name, checks):
    toy(name, **checks)
    server.answers = [(200, archived(name, {"data/other.txt": b"7 8\n", "data/toy.txt": TEXT}))]
    assert load("toy").edges == 3


@pytest.mark.parametrize("checks", [{"sha256": SHA256}, {"download_sha256": sha256(PACKED).hexdigest()}, {}])
@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ((403, b""), "403 Forbidden"),
        ((503, b""), "503"),
        ((200, b"\n<!DOCTYPE html><title>Moved</title>"), "web page"),
        ((200, PACKED[: len(PACKED) // 2]), "cut short|cannot be read"),
        ((200, PACKED[:10], len(PACKED)), "broke off"),
        ((200, gzip.compress(b"1 2\n")), "sha256|2 nodes and 1 edges, not 4 and 3"),
        ((200, b""), "sha256|cannot be read"),
    ],
)
def test_a_bad_download_is_explained_and_not_kept(toy, server, downloads, checks, answer, reason):
    toy("toy.txt.gz", **checks)
    server.answers = [answer]
    with pytest.raises(DatasetError, match=reason) as error:
        load("toy")
    assert all(part in str(error.value) for part in (server.url, "by hand", "toy.txt", "IMBENCH_DATA"))
    assert len(str(error.value).splitlines()) <= 5
    assert not list(downloads.iterdir())
    server.answers = [(200, PACKED)]
    assert load("toy").edges == 3


def test_passing_faults_are_retried(toy, server):
    server.answers = [(503, b""), (200, PACKED[:10], len(PACKED)), (200, PACKED)]
    assert fetch("toy").read_bytes() == PACKED


def test_a_refusal_moves_on_to_the_next_address(toy, server):
    toy("gone.zip", "toy.txt.gz", sha256=SHA256)
    server.answers = [(404, b""), (200, PACKED)]
    assert (fetch("toy").name, len(server.agents)) == ("toy.txt.gz", 2)


def test_a_damaged_earlier_download_is_replaced(toy):
    load("toy")
    fetch("toy").write_bytes(PACKED[:-9])
    assert load("toy").edges == 3
    assert fetch("toy").read_bytes() == PACKED


def test_a_folder_that_cannot_be_written_is_named(toy, downloads):
    downloads.write_text("a file is in the way")
    with pytest.raises(DatasetError, match=r"cannot write to.*IMBENCH_DOWNLOADS"):
        fetch("toy")


def test_offline_asks_no_server(toy, server, monkeypatch):
    monkeypatch.setenv("IMBENCH_OFFLINE", "1")
    with pytest.raises(DatasetError, match="IMBENCH_OFFLINE forbids downloads"):
        load("toy")
    assert not server.agents


def test_data_folders_come_first_are_checked_and_stay_untouched(toy, server, tmp_path, monkeypatch):
    files = {tmp_path / "wrong" / "toy.txt.gz": b"1 2\n", tmp_path / "right" / "toy.txt": TEXT}
    for path, data in files.items():
        path.parent.mkdir()
        path.write_bytes(data)
    monkeypatch.setenv(
        "IMBENCH_DATA", os.pathsep.join(str(tmp_path / name) for name in ("no", "wrong", "right"))
    )
    assert (load("toy").edges, fetch("toy"), server.agents) == (3, tmp_path / "right" / "toy.txt", [])
    assert {path: path.read_bytes() for path in tmp_path.glob("*/*")} == files


def test_a_bad_option_is_not_blamed_on_the_file(toy):
    with pytest.raises(InputError):
        load("toy", format="no such format")


@pytest.mark.parametrize(
    ("name", "file", "data"),
    [
        (
            "facebook-wosn",
            "facebook-links.txt.gz",
            gzip.compress(b"1\t2\t\\N\n2\t1\t1170000000\n2\t3\t\\N\n"),
        ),
        (
            "douban",
            "Douban-dataset.zip",
            archived(".zip", {"D/data/nodes.csv": b"1\n", "D/data/edges.csv": b"1,2\n2,1\n3,2\n"}),
        ),
        ("facebook-wosn", "out.facebook-wosn-links", b"% sym unweighted\n1 2\n2 3\n"),
    ],
    ids=["wosn", "asu", "konect"],
)
def test_upstream_forms_are_read_and_checked_by_their_counts(downloads, monkeypatch, name, file, data):
    downloads.mkdir()
    (downloads / file).write_bytes(data)
    with pytest.raises(DatasetError, match="it has 3 nodes and 2 edges, not"):
        load(name)
    monkeypatch.setitem(catalog.datasets(), name, replace(catalog.lookup(name), nodes=3, edges=2))
    assert load(name).edges == 2


def test_an_installed_package_downloads_to_a_user_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("IMBENCH_DOWNLOADS", raising=False)
    monkeypatch.setattr(datasets, "__file__", str(tmp_path / "imbench" / "graph" / "datasets.py"))
    (tmp_path / "datasets").mkdir()  # another package of that name
    assert datasets.download_folder().parts[-2:] == ("imbench", "datasets")
    (tmp_path / "setup.py").touch()
    assert datasets.download_folder() == tmp_path / "datasets"
