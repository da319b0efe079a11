"""The engines agree on every netlist under $CMBSIM_CORPUS."""
import os
import unittest
from pathlib import Path

from harness import ENGINES, CliTest

CORPUS = os.environ.get("CMBSIM_CORPUS")


@unittest.skipUnless(CORPUS, "CMBSIM_CORPUS is not set")
class Corpus(CliTest):
    def test_engines_agree(self):
        netlists = [path for folder in CORPUS.split(":") for path in sorted(Path(folder).resolve().rglob("*"))
                    if path.suffix in (".bench", ".isc", ".blif", ".v")]
        self.assertTrue(netlists)
        for netlist in netlists:
            results = set()
            for engine in ENGINES:
                events = self.stats(netlist, "--random", 150, "--output", "rows", *engine)["events"]
                results.add((events, self.read("rows")))
            self.assertEqual(len(results), 1, netlist)


if __name__ == "__main__":
    unittest.main()
