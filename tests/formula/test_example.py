"""The example in C and its twin in Fortran print what the manual shows. Takes the programs."""

import sys

from support import built, code_blocks, run

outputs = [run(*built(program)) for program in sys.argv[1:]]
assert all(output == outputs[0] for output in outputs), outputs
assert code_blocks("docs/symbols.md", "latex")[0] in outputs[0], outputs[0]
assert "def u(z, k, K):" in outputs[0], outputs[0]
