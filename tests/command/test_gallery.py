"""Each line of the gallery's page draws its picture, and gives values known from elsewhere."""

import math
import shlex
import shutil
import unittest

from harness import GALLERY, CommandTest
from support import ROOT, code_blocks

# For the beam, w'(0) is the integral of the load against x (1 - x) (2 - x) / 6.
BEAM_SLOPE = -665 / 384

KNOWN = {
    # Closed forms, and conditions that every order meets.
    "front": [("u(0)", 1 - 0.25 / (2 * 1.25))],
    "oscillator": [("u(0)", 1), ("u'(0)", 0)],
    "epidemic": [("S(inf)", 0.4), ("I(inf)", 0.12)],
    "nagumo": [("c", 0.4 / math.sqrt(2))],
    "beam": [("w'(0)", BEAM_SLOPE)],
    "bratu": [("lam", 3.51383071912516)],
    # Published constants, and the values of tests/reference/.
    "blasius": [("f''(0)", 0.332057336215196)],
    "cycle": [("T", 6.66328685932313)],
    "disc": [("H(inf)", -0.8844741102096)],
    "vortex": [("f'(0)", 0.8531778659643)],
    "condensate": [("mu", 6.552683097081)],
    "pellet": [("p", 0.5247783149337), ("p", 0.3544773196853), ("p", 1)],
}


class Gallery(CommandTest):
    def test_every_model(self):
        shutil.copytree(GALLERY, self.work, dirs_exist_ok=True)
        page = (ROOT / "docs/gallery.md").read_text("utf-8")
        lines = [shlex.split(line)[1:] for line in code_blocks("docs/gallery.md", "sh")]
        models = [path.name for path in GALLERY.glob("*.blues")]
        self.assertCountEqual([words[1] for words in lines], models)
        for words in lines:
            model = self.work / words[1]
            with self.subTest(model.stem):
                self.assertIn(model.read_text("utf-8"), page)
                self.check_printed(words, KNOWN[model.stem], delta=1e-8)
                self.assertEqual(model.with_suffix(".png").read_bytes()[:4], b"\x89PNG")


if __name__ == "__main__":
    unittest.main()
