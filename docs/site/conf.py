"""Sphinx's settings for `make docs`.

The pages are plain Markdown, so that they read well in a repository browser. The Makefile copies
them, and appends to each any file of its name in `endings`,
which holds what only the site can show.
"""

import logging
import re
from importlib.metadata import version as installed_version
from importlib.resources import files
from pathlib import Path

from docutils.nodes import Element, inline
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx

project = "corrdist"
author = "The corrdist developers"
copyright = author
release = installed_version("corrdist")

extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.intersphinx",
]
exclude_patterns = ["site"]
templates_path = [str(Path(__file__).parent / "templates")]
myst_heading_anchors = 4
default_role = "py:obj"
# Smart dashes would turn a command's --option into a dash.
smartquotes = False

autosummary_ignore_module_all = False
autosummary_context = {"submodules": [path.name for path in files("corrdist").iterdir()]}
autodoc_typehints = "none"
autodoc_member_order = "groupwise"
numpydoc_show_class_members = False
numpydoc_class_members_toctree = False
numpydoc_attributes_as_param_list = True
numpydoc_xref_param_type = True
numpydoc_xref_aliases = {"bool": "bool"}
numpydoc_xref_ignore = {"optional", "or", "of", "shape", "default"}
toc_object_entries = False

intersphinx_mapping = {
    "numpy": ("https://numpy.org/doc/stable/", None),
    "scipy": ("https://docs.scipy.org/doc/scipy/", None),
}
intersphinx_timeout = 5

html_theme = "furo"
html_title = "corrdist"
html_static_path = ["static"]
html_css_files = ["corrdist.css"]
html_copy_source = False


def is_not_about_the_network(record: logging.LogRecord) -> bool:
    """Offline, the names of NumPy and SciPy stay plain text, and that is no fault."""
    return "failed to reach any of the inventories" not in str(record.msg)


def as_plain_text(app: Sphinx, env: object, link: pending_xref, shown: Element) -> Element | None:
    """numpydoc writes a type as "numpy:array_like". Where that cannot be linked, show the name."""
    manual, _, name = link["reftarget"].partition(":")
    return inline(text=name) if manual in ("numpy", "python") and name else None


def keep_absolute_values(app: Sphinx, *arguments: object) -> None:
    """A docstring's |ρ| would be read as a substitution."""
    lines = arguments[-1]
    assert isinstance(lines, list)
    lines[:] = [re.sub(r"(?<![`\w])\|(\w[^|`]{0,12})\|", r"\\|\1\\|", line) for line in lines]


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", keep_absolute_values)
    app.connect("missing-reference", as_plain_text, priority=900)  # after intersphinx
    logging.getLogger("sphinx.sphinx.ext.intersphinx").addFilter(is_not_about_the_network)
