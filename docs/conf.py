"""Build the manual as a site: sphinx-build -W docs build/manual."""

from pathlib import Path

import augnet
from augnet.lab.config import LabConfig
from augnet.lab.standalone.export import write_lab

project = "augnet"
release = augnet.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]
html_theme = "furo"
html_title = f"augnet {release}"
html_show_copyright = False

myst_heading_anchors = 3
default_role = "code"
autodoc_default_options = {
    "members": True,
    "inherited-members": "tuple,list,dict,BaseException,str,int,Enum",
    "member-order": "bysource",
}
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
napoleon_google_docstring = False
# In this style one entry can describe several attributes, such as "k, t".
napoleon_custom_sections = [("Attributes", "params_style")]


def add_the_lab(app, error):
    """Write the one-file lab that the front page embeds."""
    if error is None and app.builder.format == "html":
        write_lab(Path(app.outdir) / "augnet-lab.html", LabConfig(None))


def setup(app):
    app.connect("build-finished", add_the_lab)
