"""Tells the build where things go. Run by the Python that the package is installed for.

places.py site PREFIX: a folder under PREFIX from which this Python imports, if there is one.
places.py relative FROM TO: the path from one folder to another.
"""

import os
import site
import sys
from pathlib import Path

question, *folders = sys.argv[1:]
paths = [Path(folder).resolve() for folder in folders]
if question == "site":
    searched = map(Path, [*site.getsitepackages(), site.getusersitepackages()])
    # Such a folder is PREFIX/lib/pythonX.Y/site-packages, or Debian's kin of that.
    print(next((path for path in searched if path.resolve().parents[2:3] == (paths[0],)), ""))
else:
    print(os.path.relpath(paths[1], paths[0]))
