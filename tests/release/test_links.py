"""Every file that the README or the manual links to exists."""

import re
import sys

from support import ROOT

broken = []
for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    for target in re.findall(r'(?:\]\(|src=")(?!https?:)([^)#"]+)', prose):
        if not (page.parent / target).exists():
            broken.append(f"{page.name} links to the missing {target}")
sys.exit("\n".join(broken) or 0)
