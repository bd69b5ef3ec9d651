"""Every public function that returns a status starts with BL_ENTER."""

import re
import unittest

from support import ROOT


def read(pattern):
    return "".join(path.read_text(encoding="utf-8") for path in ROOT.glob(pattern))


HEADERS = read("include/blues/*.h")


class Entries(unittest.TestCase):
    def test_first_line(self):
        declared = re.findall(r"BLUES_API\s+blues_status_t\s+(\w+)\(", HEADERS)
        entered = re.findall(r"\b(blues_\w+)\([^{};]*\) \{\s*BL_ENTER\(\);", read("lib/**/*.c"))
        self.assertIn("blues_solve", declared)
        self.assertEqual(set(declared) - set(entered), set())

    def test_the_others_only_free_or_give_text(self):
        """Any other kind of function would need BL_ENTER too."""
        others = re.findall(r"(?m)^BLUES_API (?!blues_status_t)([^(]*)\(", HEADERS)
        for head in others:
            self.assertRegex(head, r"^(void blues_\w+_free|const char \*\w+)$")


if __name__ == "__main__":
    unittest.main()
