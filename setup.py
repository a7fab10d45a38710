"""Build every ``.pyx`` in the package.

``IMBENCH_BOUNDSCHECK=1`` turns bounds checks on. ``IMBENCH_SKIP_KERNELS=1`` builds nothing, for the
Makefile, which installs first and then compiles only what has changed.
"""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

CHECKED = os.environ.get("IMBENCH_BOUNDSCHECK") == "1"
BUILD = Path("build", "checked" if CHECKED else "fast")
HEADERS = [str(path) for path in Path("imbench").rglob("*.h")]
# Fused multiply-add would make sums, and so ties between seeds, depend on the processor.
FLAGS = [] if os.name == "nt" else ["-O3", "-g0", "-ffp-contract=off"]
# Cython's memoryview support is compiled once, into this module, instead of into every extension.
SHARED = "imbench._cyutility"


def extension(name: str, source: Path) -> Extension:
    return Extension(name, [str(source)], include_dirs=["imbench"], depends=HEADERS, extra_compile_args=FLAGS)


def kernels() -> list[Extension]:
    BUILD.mkdir(parents=True, exist_ok=True)
    sources = sorted(Path("imbench").rglob("*.pyx"))
    return cythonize(
        [extension(SHARED, BUILD / "_cyutility.c")]
        + [extension(".".join(source.with_suffix("").parts), source) for source in sources],
        build_dir=str(BUILD),
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
        },
    )


setup(
    # The configs are installed inside the package, for `imbench init`.
    packages=[*find_packages(include=["imbench*"]), "imbench.configs", "imbench.configs.full"],
    package_dir={"imbench.configs": "configs"},
    ext_modules=[] if os.environ.get("IMBENCH_SKIP_KERNELS") == "1" else kernels(),
    options={"build": {"build_base": str(BUILD)}, "build_ext": {"parallel": os.cpu_count()}},
)
