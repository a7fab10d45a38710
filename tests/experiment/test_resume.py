import os
import random
import re
import signal
import time

import pandas as pd
import pytest

from imbench.experiment.runner import run
from imbench.report import build_report

SWEEP = {"datasets": "['synthetic:nodes=200']", "repeats": 5, "probabilities": "[wc, trivalency]"}
MEASURED = ["seconds", "peak_mb", "sharing"]
ALGORITHMS = "[degree, random, {name: laim, gamma: [1, 2]}]"


def tables(folder):
    build_report(folder)
    frames = [pd.read_csv(folder / f"{name}.csv") for name in ("runs", "spread", "seeds", "beat_table")]
    return [frame.drop(columns=MEASURED, errors="ignore").to_csv() for frame in frames]


def test_a_run_killed_at_random_moments_ends_with_the_tables_of_an_undisturbed_one(lab):
    config, rng = lab.config(ALGORITHMS, **SWEEP), random.Random(0)
    calm = run(config, out=lab.folder / "calm", threads=1)
    finished = {}
    for jobs in (1, 2, 1, 2, 1):
        driver, target = lab.start(config, jobs), min(len(finished) + rng.randrange(6), 40)
        lab.wait_for(lambda target=target: len(lab.stored()) >= target)
        time.sleep(rng.uniform(0, 0.03))
        driver.kill()
        driver.wait()
        now = {path: path.read_bytes() for path in lab.stored()}
        assert finished.items() <= now.items()
        finished = now
    assert finished
    assert run(config, out=lab.out, threads=1).executed == 40 - len(finished)
    assert lab.answers() == lab.answers(lab.folder / "calm")
    assert tables(lab.out / "study") == tables(calm.folder)


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_ctrl_c_leaves_done_total_lines_and_only_the_rest_to_run(lab):
    gate = """
        import time
        from pathlib import Path
        def waits(problem):
            while not Path(__file__).with_name("open").exists():
                time.sleep(0.01)
            return [0, 1]
        """
    lab.write("m.py", gate)
    config, log = lab.config("[degree, random, {name: waits, file: m.py}, laim]"), lab.folder / "log"
    with log.open("w") as stderr:
        driver = lab.start(config, stderr=stderr)
    lab.wait_for(lambda: "[2/4]" in log.read_text())
    os.killpg(driver.pid, signal.SIGINT)
    assert driver.wait() == 130
    assert re.findall(r"^\[\d/4\]", log.read_text(), re.MULTILINE) == ["[1/4]", "[2/4]"]
    assert not re.search(rb"Traceback|\r|\x1b", log.read_bytes())
    lab.write("open", "")
    assert run(config, out=lab.out).executed == 2


def test_two_runs_on_one_folder_do_each_job_once(lab):
    config, log = lab.config(ALGORITHMS, repeats=4), lab.folder / "log"
    with log.open("a") as stderr:
        drivers = [lab.start(config, stderr=stderr) for _ in range(2)]
    assert [driver.wait() for driver in drivers] == [0, 0]
    assert log.read_text().count(": spread") == len(lab.answers()) == 16


def test_a_record_whose_damage_leaves_valid_json_is_run_again(lab):
    lab.run("[degree]")
    before, [path] = lab.answers(), lab.stored()
    text = path.read_text()
    place = text.rindex('"data":"') + 20
    path.write_text(text[:place] + ("B" if text[place] == "A" else "A") + text[place + 1 :])
    assert len(lab.results().pending) == 1
    assert lab.run("[degree]").executed == 1
    assert lab.answers() == before
