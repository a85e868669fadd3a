"""Builds a module under cocotb, and runs one test of it. Usage: run.py STYLE MODULE SOURCE FOLDER"""

import os
import sys

from cocotb_tools.runner import get_results, get_runner

style, module, source, folder = sys.argv[1:]
# Verilator's own makefile would optimise for size.
os.environ["MAKEFLAGS"] = "OPT_FAST=-O2 OPT_GLOBAL=-O2"
runner = get_runner("verilator")
runner.build(
    sources=[source],
    hdl_toplevel=module,
    build_dir=folder,
    build_args=["-O3", "-Wno-fatal", "-CFLAGS", "-std=c++17"],
    timescale=("1ns", "1ps"),
)
results = runner.test(hdl_toplevel=module, test_module=style, testcase=module)
if get_results(results) != (1, 0):
    sys.exit(f"cocotb's {style} test of {module} failed")
