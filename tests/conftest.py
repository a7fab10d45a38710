import os
import signal

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")

# A shell's background jobs ignore Ctrl-C, and so would the runs that the tests start and then interrupt.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def _isolated(tmp_path_factory):
    """No test downloads anything or touches the user's cache."""
    os.environ["IMBENCH_OFFLINE"] = "1"
    os.environ["IMBENCH_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def real():
    """Load a catalog graph, or skip the test where it is absent."""
    from imbench.errors import DatasetError
    from imbench.graph.loading import load

    def load_or_skip(name, **options):
        try:
            return load(name, **options)
        except DatasetError:
            pytest.skip(f"needs the {name} graph: set IMBENCH_DATA to a folder that holds it")

    return load_or_skip
