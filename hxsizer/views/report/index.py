"""The index of a folder of reports."""

from collections.abc import Sequence
from urllib.parse import quote

from hxsizer.units.display import Display
from hxsizer.views import equipment
from hxsizer.views.equipment import Item
from hxsizer.views.templates import environment


def index_page(items: Sequence[Item], files: Sequence[str], remarks: Sequence[str], show: Display) -> str:
    """Return the equipment list as HTML. Each case that was solved links to its file."""
    return (
        environment("views")
        .get_template("report/index.html")
        .render(
            table=equipment.listed(items, equipment.columns_in_use(items), show),
            others=equipment.other_columns(items),
            items=items,
            links=[quote(name) for name in files],
            remarks=remarks,
        )
    )
