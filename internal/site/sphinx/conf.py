"""Sphinx's configuration for the site, which loads nothing from the internet."""

import re
import sys
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

sys.path.append(str(Path(__file__).parent))

project = html_title = "iqbook"
extensions = ["myst_parser", "searchindex"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
# A cell starts with %%, which is not Go; it is highlighted all the same.
suppress_warnings = ["misc.highlighting_failure"]

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["iqbook.css", "live.css"]
html_js_files = [("narrow.js", {"defer": "defer"})]
templates_path = ["templates"]
html_math_renderer = "mathml"
html_show_copyright = html_copy_source = html_use_index = False


def inline_math(translator: HTML5Translator, node: nodes.math) -> None:
    translator.body.append(convert(node.astext()))
    raise nodes.SkipNode


def side_by_side(latex: str) -> list[str]:
    """Split a line at the wide gaps between its formulas, so that it can wrap there."""
    parts = re.split(r"(?:\\q?quad\b\s*)+", latex)
    pairs = [("{", "}"), (r"\left", r"\right"), (r"\begin", r"\end")]
    whole = all(part.count(a) == part.count(b) for part in parts for a, b in pairs)
    return [part for part in parts if part.strip()] if whole else [latex]


def block_math(translator: HTML5Translator, node: nodes.math_block) -> None:
    parts = "".join(convert(p, display="block") for p in side_by_side(node.astext()))
    translator.body.append(
        f'<div class="iqbook-box"><div class="iqbook-formulas">{parts}</div></div>'
    )
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    """Write mathematics as MathML, which browsers draw with no script."""
    app.add_html_math_renderer("mathml", (inline_math, None), (block_math, None))
