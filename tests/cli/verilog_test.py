"""`convert --to verilog`, run by Icarus Verilog, and the benchmark that builds on it."""
import json
import random
import shutil
import subprocess
import sys
import unittest
import xml.dom.minidom
from pathlib import Path

from harness import CMBSIM, NETLISTS, ROOT, TIMEOUT, CliTest

AWKWARD = """
INPUT(1)
INPUT(wire)
INPUT(_clock)
OUTPUT(1)
OUTPUT(a[3])
OUTPUT(a[3])
OUTPUT(é)
OUTPUT(tri0)
a[3] = DFF(`x//y)
`x//y = XNOR(1, wire, a[3])
é = NOR(_clock, floating)
tri0 = AND(é)
"""


@unittest.skipUnless(shutil.which("iverilog"), "Icarus Verilog is not installed")
class Verilog(CliTest):
    def assert_icarus_agrees(self, netlist, *timing):
        width = json.loads(self.cmbsim("info", netlist, "--json").stdout)["inputs"]
        rng = random.Random(1)
        self.write("v", "".join("".join(rng.choices("01x", (15, 15, 1), k=width)) + "\n" for _ in range(100)))
        self.cmbsim("convert", netlist, "--to", "verilog", "--testbench", *timing, "--output", "c.v")
        subprocess.run(["iverilog", "-o", "c", "c.v"], cwd=self.folder, check=True)
        printed = subprocess.check_output(["vvp", "-n", "c", "+vectors=v"], cwd=self.folder, text=True, timeout=TIMEOUT)
        self.assertEqual(printed.split(), self.rows(netlist, "--vectors", "v", *timing))

    def test_names_that_verilog_dislikes(self):
        self.assert_icarus_agrees(self.write("module.bench", AWKWARD))

    def test_overclocked_circuits_show_that_the_timing_is_the_same(self):
        delays = self.write("d", "default 1\ntype NAND 2\ntype NOR 3\ntype XOR 5\ntype DFF 4")
        for netlist in self.generate("random", 300), NETLISTS / "latch.bench", self.generate("multiplier", 4):
            self.assert_icarus_agrees(netlist, "--period", 1, "--init", 1)
            for model in "inertial", "transport":
                self.assert_icarus_agrees(netlist, "--period", 7, "--delays", delays, "--delay-model", model)


class Benchmark(CliTest):
    def test_a_tiny_run_leaves_its_three_files(self):
        subprocess.run([sys.executable, "-B", ROOT / "bench" / "bench.py", "--build", Path(CMBSIM).parent, "--results",
                        self.folder, *"--parts engines vcd scale --only adder256 --vectors 20 --runs 2 --peer-runs 0 "
                        "--gates 100".split()], check=True, capture_output=True, timeout=TIMEOUT)
        results = json.loads(self.read("results.json"))
        self.assertEqual(len(results["engines"]["adder256"]["cmb 2"]["seconds"]), 2)
        self.assertIn("| adder256 |", self.read("results.md"))
        self.assertEqual(xml.dom.minidom.parseString(self.read("speed.svg")).documentElement.tagName, "svg")


if __name__ == "__main__":
    unittest.main()
