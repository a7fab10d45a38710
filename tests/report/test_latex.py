import re
import shutil
import subprocess

import pandas as pd
import pytest

from imbench.report.tables.table import Table

ODD = '[a]*|b_$\\x{$ <i>"q" 50% & #1 ~^ -- é γ ρ Λ Σ ≤ ± 20 µs\n\nend'
CLAIM = ["A long claim about circuit_independent " * 3, "Table 2", "a > b", ODD, "reproduced", "Why. " * 20]
FRAMES = {
    "plain": pd.DataFrame([["imm", 1.5]], columns=["algorithm", "spread"]),
    "odd": pd.DataFrame([[ODD, 1.5]] * 2, columns=[ODD, "spread"]),
    "wide": pd.DataFrame([["imm", *range(1000, 1020)]]),
    "tall": pd.DataFrame([[f"circuit_complete (lambda={n})", *range(1000, 1005)] for n in range(150)]),
    "both": pd.DataFrame([["circuit_complete (lambda=1)", *["12,345 ± 67"] * 20]] * 90),
    "prose": pd.DataFrame([CLAIM] * 60, columns=["claim", "source", "published", "measured", "verdict", "n"]),
}


def test_an_ordinary_table_needs_booktabs_alone():
    assert Table("t", "Spread.", FRAMES["plain"]).to_latex().startswith(r"% Needs \usepackage{booktabs}.")


def test_a_numbered_caption_is_not_numbered_twice():
    assert r"\caption{Running time}" in Table("t", "Table 2. Running time", FRAMES["plain"]).to_latex()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("name", FRAMES)
def test_a_table_compiles_with_the_packages_it_names_and_stays_on_the_page(tmp_path, name):
    table = Table("a_b.1", ODD, FRAMES[name], notes=[ODD], bold={(0, 0)}).to_latex()
    packages = re.match(r"% Needs (.*)\.", table)[1]
    document = f"\\documentclass{{article}}{packages}\\begin{{document}}\n{table}\\end{{document}}"
    (tmp_path / "t.tex").write_text(document, encoding="utf-8")
    done = subprocess.run(["pdflatex", "-interaction=batchmode", "t.tex"], cwd=tmp_path, capture_output=True)
    log = (tmp_path / "t.log").read_text(errors="replace")
    assert re.findall(r"^!.*|Overfull.*|.*too large.*", log, re.MULTILINE) == []
    assert done.returncode == 0
