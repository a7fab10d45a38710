"""Build every ``.pyx`` in the package. ``IMBENCH_BOUNDSCHECK=1`` turns bounds checks on."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("IMBENCH_BOUNDSCHECK") == "1"
BUILD = Path("build", "checked" if CHECKED else "fast")
HEADERS = [str(path) for path in Path("imbench").rglob("*.h")]
# Fused multiply-add would make sums, and so ties between seeds, depend on the processor.
FLAGS = [] if os.name == "nt" else ["-O3", "-g0", "-ffp-contract=off"]
# Cython's memoryview support is compiled once, here, instead of into every extension.
SHARED = "imbench._cyutility"


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=["imbench"],
        depends=HEADERS,
        extra_compile_args=FLAGS,
    )


shared = Extension(SHARED, [str(BUILD / "_cyutility.c")], extra_compile_args=FLAGS)
BUILD.mkdir(parents=True, exist_ok=True)
setup(
    ext_modules=cythonize(
        [shared, *map(extension, sorted(Path("imbench").rglob("*.pyx")))],
        build_dir=str(BUILD),
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
        },
    ),
    options={"build": {"build_base": str(BUILD)}, "build_ext": {"parallel": os.cpu_count()}},
)
