"""The example models in bench/models."""
import subprocess
import unittest
from pathlib import Path

from harness import CMBSIM, POLICIES, TIMEOUT

MODEL = Path(CMBSIM).parent / "bench" / "models" / "model"


def run(*words):
    printed = subprocess.check_output([MODEL, *map(str, words)], text=True, timeout=TIMEOUT)
    return dict(line.split() for line in printed.splitlines())


class Models(unittest.TestCase):
    def test_every_scheduler_gives_the_same_checksum(self):
        for model in ["phold", "--processes", 100], ["omega", "--stages", 5, "--gap", 3], ["ncube", "--radix", 5]:
            expected = run(*model, "--end", 1000)
            self.assertGreater(int(expected["events"]), 5000)
            for policy in POLICIES:
                for threads in 1, 2, 3, 5:
                    got = run(*model, "--end", 1000, "--scheduler", policy, "--threads", threads)
                    self.assertEqual(got["checksum"], expected["checksum"], (model, policy, threads))
                    self.assertEqual(int(got["local_messages"]) + int(got["remote_messages"]),
                                     int(expected["local_messages"]))

    def test_the_seed_matters(self):
        self.assertNotEqual(*(run("phold", "--end", 200, "--seed", seed)["checksum"] for seed in (1, 2)))

    def test_phold_remote_share(self):
        for remote in 0, 40:
            got = run("phold", "--end", 1000, "--remote", remote, "--scheduler", "collapse", "--threads", 2)
            self.assertAlmostEqual(int(got["remote_messages"]) / int(got["events"]), remote / 200, delta=0.01)

    def test_omega_latency(self):
        for stages, hop, flits in (1, 1, 1), (4, 3, 5), (8, 2, 4):
            network = ["omega", "--stages", stages, "--hop", hop, "--flits", flits, "--end", 2000]
            unloaded = run(*network, "--senders", 1, "--scheduler", "predictive", "--threads", 2)
            self.assertEqual(float(unloaded["mean_latency"]), (stages + 1) * hop + flits - 1)
            loaded = run(*network, "--gap", 4)
            self.assertGreater(float(loaded["mean_latency"]), float(unloaded["mean_latency"]))
            self.assertEqual((unloaded["misrouted"], loaded["misrouted"]), ("0", "0"))

    def test_prediction_pays_with_long_compute_phases(self):
        collapse, predictive = (run("ncube", "--compute", 2000, "--scheduler", policy, "--threads", 2)
                                for policy in ("collapse", "predictive"))
        self.assertGreater(int(collapse["rounds"]), 3)
        self.assertLess(int(predictive["barriers"]), int(collapse["barriers"]) / 5)


if __name__ == "__main__":
    unittest.main()
