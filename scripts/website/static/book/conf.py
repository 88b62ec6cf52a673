"""Sphinx's settings for the book."""

import html

from docutils import nodes

project = html_title = "Probabilistic distance clustering"
extensions = ["myst_nb", "numpydoc", "sphinx.ext.autosummary", "sphinx_copybutton"]
exclude_patterns = ["_*"]
suppress_warnings = ["myst.header", "misc.highlighting_failure"]
smartquotes = False  # so that "values" and --options can be copied

nb_execution_mode = "off"
nb_code_prompt_show = "Show the code that draws this"
nb_code_prompt_hide = "Hide the code"
myst_enable_extensions = ["dollarmath", "strikethrough"]
myst_dmath_double_inline = True
myst_heading_anchors = 6

default_role = "literal"  # `name` in a docstring
add_module_names = numpydoc_show_class_members = autosummary_generate = False
autodoc_typehints = "none"  # a docstring gives each type in words
autodoc_preserve_defaults = True
toc_object_entries_show_parents = "hide"
copybutton_exclude = ".linenos, .gp, .go"  # copy an example without its prompts and output

html_theme = "sphinx_book_theme"
html_theme_options = {
    "article_header_end": ["live-link.html"],
    "footer_content_items": [],
    "navbar_persistent": [],
    "search_bar_text": "Search",
}
html_context = {"default_mode": "light"}  # the pictures are drawn on white
html_favicon = "_static/icon.svg"
templates_path = ["_templates"]
html_static_path = ["_static"]
html_extra_path = ["_media"]
html_css_files = ["book.css"]
html_js_files = [("book.js", {"defer": "defer"})]
html_copy_source = html_use_index = False
html_show_search_summary = False  # it cannot be fetched from file://, and would quote solutions
html_math_renderer = "katex"


def write_formula(translator, node):
    """As TeX, which book.js typesets."""
    tag = "div" if isinstance(node, nodes.math_block) else "span"
    translator.body.append(f'<{tag} class="math">{html.escape(node.astext())}</{tag}>')
    raise nodes.SkipNode


def add_katex(app, page, template, context, tree):
    if context.get("has_maths_elements"):
        app.add_css_file("katex/katex.min.css")
        app.add_js_file("katex/katex.min.js", priority=400, defer="defer")


def setup(app):
    app.add_html_math_renderer("katex", (write_formula, None), (write_formula, None))
    app.connect("html-page-context", add_katex)
