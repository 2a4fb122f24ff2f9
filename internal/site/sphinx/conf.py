"""Sphinx's configuration for the site, which loads nothing from the internet."""

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

project = html_title = "iqbook"
extensions = ["myst_parser"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
# A cell starts with %%, which is not Go; it is highlighted all the same.
suppress_warnings = ["misc.highlighting_failure"]

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["iqbook.css"]
html_math_renderer = "mathml"
html_show_copyright = html_copy_source = html_use_index = False
# An excerpt could quote a flag.
html_show_search_summary = False


def inline_math(translator: HTML5Translator, node: nodes.math) -> None:
    translator.body.append(convert(node.astext()))
    raise nodes.SkipNode


def block_math(translator: HTML5Translator, node: nodes.math_block) -> None:
    translator.body.append(convert(node.astext(), display="block"))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    """Write mathematics as MathML, which browsers draw with no script."""
    app.add_html_math_renderer("mathml", (inline_math, None), (block_math, None))
