"""The commands by which setuptools has CMake build the module. pyproject.toml names them.

The environment may set:

    CMAKE_ARGS       more arguments for configuring, as for a shell
    PHSPLINE_MODULE  a module that is already built from these sources, to be packed as it is
"""

import importlib
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext


class Build(build):
    """Declares the module, which pyproject.toml cannot do before setuptools 74."""

    def initialize_options(self) -> None:
        """Keeps clear of build/, which is the C++ build's."""
        super().initialize_options()
        self.build_base = "build-python"
        # CMake finds the sources by itself. They are listed for a source distribution.
        sources = [str(path) for folder in ("include", "lib") for path in Path(folder).rglob("*.*")
                   if path.suffix in (".cpp", ".hpp", ".h", ".cmake", ".in", ".py")
                   or path.name == "CMakeLists.txt"]
        self.distribution.ext_modules = [Extension("phspline._core", ["CMakeLists.txt", *sources])]


class BuildModule(build_ext):
    """Builds the module, with the library linked into it."""

    def build_extension(self, extension: Extension) -> None:
        """Puts the module where setuptools expects it."""
        target = Path(self.get_ext_fullpath(extension.name))
        module = os.environ.get("PHSPLINE_MODULE") or self.build_by_cmake() / target.name
        if Path(module).name != target.name:
            raise RuntimeError(f"{module} is not for this Python, which needs {target.name}")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(module, target)

    def build_by_cmake(self) -> Path:
        """Returns the folder that then holds the module."""
        folder = Path(self.build_temp).resolve().with_name("cmake")
        arguments = ["-DCMAKE_BUILD_TYPE=Release", "-DPHSPLINE_BUILD_PYTHON=ON",
                     "-DPHSPLINE_BUILD_APPS=OFF", "-DPHSPLINE_BUILD_TESTS=OFF",
                     "-DPHSPLINE_INSTALL=OFF", f"-DPython3_EXECUTABLE={sys.executable}"]
        try:
            arguments.append("-Dpybind11_DIR="
                             + importlib.import_module("pybind11").get_cmake_dir())
        except ImportError:
            arguments.append("-Upybind11_DIR")  # CMake looks for the system's.
        arguments += shlex.split(os.environ.get("CMAKE_ARGS", ""))
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        subprocess.run(["cmake", "-S", ".", "-B", folder, *arguments], check=True)
        subprocess.run(["cmake", "--build", folder, "--target", "phspline_python",
                        "--config", "Release", "--parallel", jobs], check=True)
        return folder / "python" / "phspline"
