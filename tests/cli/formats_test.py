"""Netlist formats, read and written. Icarus Verilog, Yosys, ABC and Graphviz check them where installed."""
import itertools
import json
import random
import re
import shutil
import subprocess
import unittest

from harness import CMBSIM, ENGINES, NETLISTS, ROOT, TIMEOUT, VECTORS, CliTest

CASES = ROOT / "tests" / "fuzz" / "cases"
ABC = shutil.which("berkeley-abc") or shutil.which("abc")

DFF_FORMS = {
    "behavioural": "module dff(CK,Q,D); input CK,D; output Q; reg Q; always @(posedge CK) Q <= D; endmodule",
    "switch-level": "module dff(CK,Q,D); input CK,D; output Q; trireg M; nmos N(M,D,CK); not P(Q,M); endmodule",
    "undefined": "",
}


def table(width, function):
    return ["".join(str(int(bit)) for bit in function(*row)) for row in itertools.product((0, 1), repeat=width)]


class FormatTest(CliTest):
    def tool(self, *words):
        return subprocess.run(list(map(str, words)), cwd=self.folder, check=True, capture_output=True, text=True,
                              timeout=TIMEOUT).stdout

    def bad(self, name, text, saying):
        self.refused("info", self.write(name, text), saying=saying)


class Bench(FormatTest):
    def test_mux_conventions(self):
        netlist = "INPUT(s)\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\nOUTPUT(z)\ny = {0}(s, a, b)\nz = {0}(s, a, b)"
        abc, locking = (table(3, lambda s, a, b: [a if s == picks_a else b] * 2) for picks_a in (1, 0))
        for spelling, flags, expected, warnings in [("MUX", [], abc, 1), ("mux", [], locking, 1),
                                                    ("mux", ["--mux-order", "abc"], abc, 0),
                                                    ("MUX", ["--mux-order", "locking"], locking, 0)]:
            done = self.cmbsim("run", "-", "--exhaustive", *flags, stdin=netlist.format(spelling))
            self.assertEqual((done.stdout.split(), done.stderr.count("--mux-order")), (expected, warnings))

    def test_more_functions_than_there_are_tables(self):
        truths = random.Random(1).sample(range(1, 65535), 400)
        netlist = self.write("n.bench", "INPUT(d)\nINPUT(c)\nINPUT(b)\nINPUT(a)\n" + "".join(
            f"OUTPUT(y{truth})\ny{truth} = LUT {truth:#06x} ( a, b, c, d )\n" for truth in truths))
        for engine in ENGINES:
            self.assertEqual(self.rows(netlist, "--exhaustive", *engine),
                             ["".join(str(truth >> row & 1) for truth in truths) for row in range(16)])

    def test_dialects(self):
        waves = self.waves(CASES / "bench" / "dialects.bench", "--vectors", "-", "--init", "x", stdin="110\n" * 3)
        self.assertEqual([waves[net] for net in ("one", "gnd", "and", "m")],
                         [[(0, "1")], [(0, "0")], [(1, "1")], [(1, "0")]])
        self.assertEqual([[value for _, value in waves[net]] for net in "pq"], [["1"], ["1", "x", "1"]])

    def test_mistakes(self):
        for line, message in [("y = LUT 0x18e (a, a, a)", "has 3 inputs"), ("y = LUT(a)", "a table such as"),
                              ("y = MUX(a, a)", "three inputs"), ("y = a", "vdd or gnd"),
                              ("y = DFFRSE(a, a, gnd, gnd, gnd)", "only DFFRSE")]:
            self.bad("n.bench", f"INPUT(a)\n{line}", message)
        self.bad("n.bench", "\n<!DOCTYPE html>\n<html>", "HTML page")
        self.bad("n.v", "version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "Git LFS")


class Isc(FormatTest):
    def test_branches_are_their_stems(self):
        text = (CASES / "isc" / "branches.isc").read_text()
        self.assertEqual(self.rows("-", "--exhaustive", stdin=text), table(2, lambda a, b: [a ^ b, not a]))
        self.assertEqual(sorted(self.waves("-", stdin=text)), ["1gat", "4gat", "5gat", "6gat"])
        self.bad("n.isc", text.rsplit("     3", 1)[0], "should have 1 inputs, but 0")
        self.bad("n.isc", text.replace("     2    4", "     2    9"), "7:11: error: there is no input or gate '9'")


class Blif(FormatTest):
    def test_hierarchy_and_latches(self):
        rows = self.rows("-", "--vectors", self.write("v", "01\n11\n00\n00\n"),
                         stdin=(CASES / "blif" / "hierarchy.blif").read_text())
        self.assertEqual(rows, ["111", "001", "011", "001"])

    def test_covers_of_any_width(self):
        rng = random.Random(2)
        for width, value in itertools.product([3, 8, 11], "01"):
            cubes = ["".join(rng.choices("01-", (1, 1, 2), k=width)) for _ in range(5)]
            names = " ".join(f"i{pin}" for pin in range(width))
            netlist = self.write("n.blif", f".inputs {names}\n.outputs y\n.names {names} y\n"
                                 + "".join(f"{cube} {value}\n" for cube in cubes))
            expected = table(width, lambda *row: [int(value) == any(
                re.fullmatch(cube.replace("-", "."), "".join(map(str, row))) for cube in cubes)])
            for engine in ENGINES:
                self.assertEqual(self.rows(netlist, "--exhaustive", *engine), expected)

    def test_mistakes(self):
        start = ".model m\n.inputs c k d\n.outputs q\n"
        for rest, message in [(".latch d q ah c", "4:10: error: 'q' is a level-sensitive latch"),
                              (".latch d q re c\n.latch d p re k", "several clocks: 'k' here, and 'c' on line 4"),
                              (".latch d q re c\n.latch d p fe c", "both edges"),
                              (".names c k g\n11 1\n.latch d q re g", "'g' is a gated or derived clock"),
                              (".latch c q re c", "also used as data"), (".names d q\n1 1\n0 0", "not both"),
                              (".names d q\n11 1", "has 1 of 0, 1 and -"), (".nams d q", "did you mean '.names'"),
                              (".subckt m c=c", "contains itself"), (".gate inv a=d O=q", "needs a library"),
                              (".subckt $_DFF_PN0_ C=c D=d R=k Q=q", "async2sync"), ("", "unknown net")]:
            self.bad("n.blif", start + rest, message)

    def test_a_design_that_doubles_at_each_level_is_refused_at_once(self):
        self.bad("n.blif", "".join(f".model m{i}\n.subckt m{i + 1}\n.subckt m{i + 1}\n" for i in range(60))
                 + ".model m60\n.names x\n", "passes the limit")
        self.bad("n.blif", "".join(f".model m{i}\n.subckt m{i + 1}\n" for i in range(5000)), "deeper than the limit")


class Verilog(FormatTest):
    def test_every_form_of_the_iscas_flip_flop(self):
        for (form, definition), clock in itertools.product(DFF_FORMS.items(), ["CK,", ""]):
            netlist = f"{definition}\nmodule t({clock}a,q); input {clock}a; output q; dff D({clock}q,a); endmodule"
            rows = self.rows("-", "--vectors", self.write("v", "1\n0\n0\n"), stdin=netlist)
            self.assertEqual(rows, list("010"), form)

    def test_delays_names_and_initial_values(self):
        run = [CASES / "verilog" / "everything.v", "--vectors", self.write("v", "1 1000\n")]
        waves = self.waves(*run, "--delays", self.write("d", "default 1\nnet n 9"))
        self.assertEqual([waves[net][0] for net in ("b.0", "y[0]", "c", "n", "q", "r[0]", "r[1]")],
                         [(0, "1"), (2, "0"), (3, "1"), (9, "1"), (0, "1"), (0, "1"), (0, "0")])

    @unittest.skipUnless(shutil.which("iverilog"), "Icarus Verilog is not installed")
    def test_random_expressions_against_icarus(self):
        rng = random.Random(3)

        def expression(depth):
            if depth == 0:
                return rng.choice(["a", "b", "c", "a[2:1]", "b[1]", "4'hA", "2'b1x", "3'd5", "6'o17", "'b1_0"])
            x, y, z = (expression(rng.randrange(depth)) for _ in range(3))
            return rng.choice([f"{rng.choice(['~', '!', '&', '|', '^', '~&', '~|', '~^'])}({x})", f"{{c, |({x}), a}}",
                               f"{x} {rng.choice(['&', '|', '^', '~^', '&&', '||', '==', '!='])} {y}",
                               f"({x} ? {y} : {z})", "{2{b[0:1], c}}"])

        design = ("module t(input [3:0] a, input [0:2] b, input c, output [599:0] y);\n"
                  + "".join(f"assign y[{6 * i + 5}:{6 * i}] = {expression(4)};\n" for i in range(100)) + "endmodule\n")
        self.write("tb.v", design + 'module tb; reg [8:0] i; wire [599:0] y; t t(i[7:4], i[3:1], i[0], y);'
                   'initial for (i = 0; i < 256; i = i + 1) #1 $display("%b", y); endmodule')
        self.tool("iverilog", "-o", "tb", "tb.v")
        self.assertEqual(self.rows(self.write("t.v", design), "--exhaustive"), self.tool("vvp", "tb").split())

    def test_mistakes(self):
        for items, message in [("always @(a) y = a;", "2:1: error: 'always' is level-sensitive"),
                               ("always @* y = a;", "yosys -p"), ("assign y = a + a;", "'+' is behavioural code"),
                               ("always @(posedge a or negedge b) y <= 0;", "asynchronous"),
                               ("bufif1 (y, a, a);", "tri-state"), ("assign y = a ? a : 1'bz;", "tri-state"),
                               ("not #0 (y, a);", "a delay is"), ("not #(1, 2) (y, a);", "one delay"),
                               ("assign y = b[2];", "does not fit 'b', which is [1:0]"), ("not (y, b);", "one bit"),
                               ("nandd g(y, a, a);", "unknown module or gate 'nandd'"), ("t u(a);", "contains itself"),
                               ("not (y, a); buf (y, a);", "two drivers"), ("assign y = 2'b12;", "not a whole number"),
                               ("not (y a); not y;", "2:17: error: expected"),
                               (f"assign y = {'~' * 600}a;", "nested deeper"),
                               ("assign y = a; endmodule module other;", "choose with --top")]:
            self.bad("n.v", f"module t(input a, input [1:0] b, output y);\n{items}\nendmodule", message)
        self.bad("n.v", "module t(input a);\nwire", "the end of the file")

    def test_top(self):
        self.assertEqual(self.rows(CASES / "verilog" / "everything.v", "--top", "half", "--exhaustive"),
                         table(2, lambda x, y: [x ^ y, x & y]))


class Processor(FormatTest):
    RUN = ["--vectors", VECTORS / "risc16.vec", "--table"]

    def assert_finds_the_divisor(self, netlist, *flags):
        done = self.cmbsim("run", netlist, *self.RUN, *flags)
        self.assertEqual(set(done.stdout.splitlines()[-1].split("|")[1].split()), {"1", f"{3003:04x}"})
        self.assertIn("as expected", done.stderr)

    def test_it_runs_its_program(self):
        for engine in ENGINES + [["--null-messages", "off"], ["--init", "x"]]:
            self.assert_finds_the_divisor(NETLISTS / "risc16.blif", *engine)

    @unittest.skipUnless(shutil.which("yosys"), "Yosys is not installed")
    def test_the_documented_command_and_yosys_own_forms(self):
        script = re.search(r"yosys -p '(.*?)'", self.refused("run", NETLISTS / "risc16.v", saying="yosys").stderr)[1]
        self.assertIn(script, (ROOT / "docs" / "formats.md").read_text())
        self.tool("yosys", "-p", script, NETLISTS / "risc16.v")
        self.tool("yosys", "-p", "synth -auto-top; abc -g gates,AOI3,OAI3,AOI4,OAI4,MUX,NMUX; opt_clean; "
                  "write_verilog expressions.v; write_verilog -noexpr cells.v; write_blif -icells cells.blif",
                  NETLISTS / "risc16.v")
        for netlist in "design.blif", "expressions.v", "cells.v", "cells.blif":
            self.assert_finds_the_divisor(netlist)


class Convert(FormatTest):
    def netlists(self):
        wide = self.write("wide.bench", "".join(f"INPUT(i{i})\n" for i in range(20))
                          + f"OUTPUT(y)\nOUTPUT(y)\nOUTPUT(i0)\ny = XNOR({', '.join(f'i{i}' for i in range(20))})")
        blif = (CASES / "blif" / "hierarchy.blif").read_text()
        cover = self.write("cover.blif", blif.replace("q one", "q wide r", 1))
        return [wide, cover, CASES / "bench" / "dialects.bench", CASES / "verilog" / "everything.v",
                self.generate("random", 200)]

    def test_what_is_written_reads_back(self):
        for netlist, form in itertools.product(self.netlists(), ["bench", "blif", "verilog"]):
            written = self.cmbsim("convert", netlist, "--to", form).stdout
            self.assertEqual(self.rows("-", "--random", 200, stdin=written), self.rows(netlist, "--random", 200),
                             (netlist, form))

    @unittest.skipUnless(ABC and shutil.which("yosys"), "ABC or Yosys is not installed")
    def test_abc_proves_it_equivalent(self):
        for netlist, prove in (self.generate("multiplier", 4), "cec"), (self.generate("random", 150), "dsec"):
            self.tool(ABC, "-c", f"read {netlist}; zero; strash; if -K 5; write_blif mapped.blif")
            for source, form in itertools.product([netlist, "mapped.blif"], ["bench", "blif"]):
                self.cmbsim("convert", source, "--to", form, "--output", f"out.{form}")
                self.assertIn("are equivalent", self.tool(ABC, "-c", f"{prove} {source} out.{form}"), (source, form))
        self.cmbsim("convert", "multiplier_4.bench", "--to", "verilog", "--output", "out.v")
        self.assertIn("are equivalent", self.tool(ABC, "-c", "cec multiplier_4.bench out.v"))

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_graphviz(self):
        self.cmbsim("convert", self.write("n.bench", 'INPUT(<b>"\\N&)\ny = NOT(<b>"\\N&)\nOUTPUT(y)'), "--to", "dot",
                    "--output", "n.dot")
        graph = json.loads(self.tool("dot", "-Tjson", "n.dot"))
        self.assertEqual((len(graph["objects"]), len(graph["edges"])), (3, 2))
        self.assertIn('<b>"\\N&', [step.get("text") for step in graph["objects"][0]["_ldraw_"]])


class FuzzCases(CliTest):
    def test_none_crashes(self):
        circuit = self.write("n.bench", "INPUT(a[1])\nINPUT(a[0])\nINPUT(1)\nOUTPUT(y)\nOUTPUT(y)\nOUTPUT(1)\n"
                             "y = NAND(a[1], q)\nq = DFF(a[0])\n")
        cases = sorted(CASES.glob("*/*"))
        self.assertGreater(len(cases), 7)
        for case in cases:
            kind = case.parent.name
            words = [circuit, f"--{kind}", case] if kind in ("vectors", "delays") else [case, "--format", kind]
            done = subprocess.run([CMBSIM, "run", *words], cwd=self.folder, capture_output=True, timeout=TIMEOUT)
            self.assertTrue(done.returncode in (0, 1, 2) and b"Sanitizer" not in done.stderr
                            and b"runtime error" not in done.stderr, (case, done.stderr))


if __name__ == "__main__":
    unittest.main()
