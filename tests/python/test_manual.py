"""The manual's sessions print what it says they do."""

import doctest
import os
import sys
import tempfile

from support import code_blocks

import blues

os.environ["MPLBACKEND"] = "agg"
sessions = "\n".join([*code_blocks("docs/python.md", "pycon"), blues.__doc__])
test = doctest.DocTestParser().get_doctest(sessions, {}, "docs/python.md", None, 0)
with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
sys.exit(failed > 0 or attempted == 0)
