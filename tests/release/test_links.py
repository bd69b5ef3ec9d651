"""Every file, heading and ./dev command that the README or the manual refers to exists."""

import re
import sys

from support import ROOT

COMMANDS = re.findall(r"^(\w+)\)", (ROOT / "dev").read_text(encoding="utf-8"), re.M)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def faults(page):
    text = page.read_text(encoding="utf-8")
    prose = re.sub(r"```.*?```|`[^`]*`", "", text, flags=re.S)
    for name, anchor in re.findall(r'(?:\]\(|src=")(?!https?:)([^)#"]*)#?([^)"]*)', prose):
        target = page.parent / name if name else page
        if not target.exists():
            yield f"{page.name} links to the missing {name}"
        elif anchor and anchor not in anchors(target):
            yield f"{page.name} links to the missing heading {name}#{anchor}"
    for command in set(re.findall(r"\./dev (\w+)", text)) - set(COMMANDS):
        yield f"{page.name} names the missing command ./dev {command}"


pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
sys.exit("\n".join(fault for page in pages for fault in faults(page)) or 0)
