"""How a result shows itself in a notebook."""

from html import escape

import pandas as pd

_MOST_ROWS, _MOST_COLUMNS = 20, 12


def notebook_html(text: str, *tables: pd.DataFrame, svg: str = "") -> str:
    """Labels stay text: the classes stop a notebook from typesetting what is between dollars."""
    shown = (each.to_html(max_rows=_MOST_ROWS, max_cols=_MOST_COLUMNS, border=0) for each in tables)
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><pre>{escape(text)}</pre>'
        f"{svg}{''.join(shown)}</div>"
    )
