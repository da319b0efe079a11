"""Vector files with headings and expected outputs, and the tables that `run` prints."""
import unittest

from harness import ENGINES, NETLISTS, VECTORS, CliTest

ADDER = ["run", NETLISTS / "full_adder.bench"]
ATPG = """* Name of circuit:  full_adder.bench
* Primary inputs :
  carry_in
  a b

* Primary outputs:
  sum carry_out

* Test patterns and fault free responses:

   1: 100 10
   2: 011 {}
"""


class Vectors(CliTest):
    def read_as(self, text, status=0):
        return self.cmbsim(*ADDER, "--vectors", "-", stdin=text, status=status)

    def test_a_heading_maps_the_columns(self):
        netlist = [NETLISTS / "hazard.bench", "--vectors", "-"]
        for text in ["b,a,select\n1,0,0\n1,0,1\n", '"b";"a";"select"\n"1";"0";"0"\n;;\n1;0;1',
                     "b a select\n1: 100\n2:101"]:
            self.assertEqual(self.rows(*netlist, stdin=text), ["1", "0"])
        product = self.rows(NETLISTS / "multiplier16.bench", "--vectors", "-", stdin=f"b a\n{3:016b} {5:016b}")
        self.assertEqual(int(product[0], 2), 15)

    def test_bad_headings(self):
        for text, message in [("a b carry_n\n000", "1:5: error: expected logic values"), ("a b\n00", "'carry_in'"),
                              ("a a b carry_in\n0000", "already has a column"),
                              ("a b carry_in\n0000", "has 4 values, but the heading has 3")]:
            self.assertIn(message, self.read_as(text, 2).stderr)

    def test_atpg_patterns(self):
        self.assertIn("as expected for 2 vectors", self.read_as(ATPG.format("01")).stderr)
        self.read_as(ATPG.format("x1"))
        done = self.read_as(ATPG.format("11"), 1)
        self.assertIn("vector 1 (line 12): output 'sum' is 0, expected 1", done.stderr)
        self.assertEqual(done.stdout.split(), ["01", "10"])

    def test_expected_outputs_need_a_separator(self):
        self.read_as("110 10\n001\n")
        self.assertIn("has 5 values, but the circuit has 3", self.read_as("11010\n", 2).stderr)
        self.assertIn("'carry_out' is x", self.read_as("x10 10\n", 1).stderr)

    def test_a_failed_cell_is_no_comment(self):
        self.assertIn("4:1: error", self.read_as("sep=;\na;b;carry_in\n0;0;1\n#DIV/0!;0;1\n", 2).stderr)

    def test_several_errors_in_one_go(self):
        self.assertEqual(self.read_as("000\n00\n000\n020\n", 2).stderr.count("error:"), 2)

    def test_expect_file(self):
        run = ["run", NETLISTS / "counter4.bench", "--random", 5000]
        rows = self.cmbsim(*run).stdout.split()
        wrong = rows[:4321] + ["10"[int(rows[4321][0])] + rows[4321][1:]] + rows[4322:]
        for engine in ENGINES:
            self.cmbsim(*run, *engine, "--expect", "-", stdin="\n".join(rows))
            self.refused(*run, *engine, "--expect", "-", "--output", "o", stdin="\n".join(wrong), status=1,
                         saying="vector 4321 (line 4322): output 'q3'")
            self.assertEqual(self.read("o").split(), rows)
        self.refused(*run, "--expect", "-", stdin="\n".join(rows[:-1]), saying="ends after 4999")
        self.refused(*run, "--expect", "-", stdin="\n".join(rows * 2), saying="more lines")

    def test_table(self):
        table = self.cmbsim("run", NETLISTS / "counter4.bench", "--vectors", VECTORS / "counter4.vec", "--table",
                            "--init", "x").stdout.splitlines()
        self.assertEqual([table[0], table[1], table[-1]],
                         ["vector reset enable | q", "     0     0      1 | x", "     8     0      1 | 1"])

    def test_csv_reads_back(self):
        netlist = self.write("n.bench", "INPUT(-a)\nINPUT(b)\nOUTPUT(b)\nOUTPUT(@y)\nOUTPUT(@y)\n@y = XOR(-a, b)")
        for engine in ENGINES:
            self.cmbsim("run", netlist, "--random", 3000, *engine, "--csv", "t.csv")
            self.assertIn("as expected for 3,000", self.cmbsim("run", netlist, "--vectors", "t.csv").stderr)
        self.assertEqual(self.read("t.csv").splitlines()[0], '"\'-a","b","b","\'@y","\'@y"')


if __name__ == "__main__":
    unittest.main()
