import json
import shlex

import pytest
from click.testing import CliRunner

from imbench import progress
from imbench.cli import main


@pytest.fixture
def imbench(tmp_path, monkeypatch):
    """Run a command line in an empty folder, and check its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(command, status=0, stdin=None):
        result = CliRunner().invoke(main, shlex.split(command), input=stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return json.loads(result.stdout) if "--json" in command and status == 0 else result

    yield run
    progress.show(False)
