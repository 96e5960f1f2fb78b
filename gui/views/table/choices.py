"""How the table is being read, with a choice in place of everything that was recognised."""

import re
from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from ....model.geodesy import PLATES
from ....model.systems import find_system
from ....model.tables import (
    ALIKE_ROLES,
    DELIMITERS,
    INPUT_FORMATS,
    KINDS,
    RATES_OF_RA,
    ROLES,
    Choices,
    Dialect,
    Table,
    unit_names,
)
from ....model.text import parse_number
from ....model.time import SCALES
from ...widgets import files
from ...widgets.controls import Choice, Field, button
from ...widgets.flow import Scroller
from ...widgets.labels import Label, tip_text
from .work import Outcome

_NO_COLUMN = "-"
_POSITION, _ANGLES, _DATES = ("x", "y", "z"), ("lon", "lat"), ("epoch", "clock", "scale")
_PLACES = ("position", "geodetic", "spherical")
_STAR = (*_ANGLES, "pmra", "pmdec", "parallax", "rv", "ref_epoch", "year")
_ROWS_OF_KIND: dict[str | None, tuple[str, ...]] = {
    None: (*_POSITION, *_ANGLES, "height"),
    "position": (*_POSITION, "vx", "vy", "vz"),
    "geodetic": (*_ANGLES, "height"),
    "spherical": (*_ANGLES, "distance"),
    **dict.fromkeys(("angles", "star", "direction"), _STAR),
}
_SHORT_TITLES = {"lon": "RA, lon", "lat": "Dec, lat", "pmra": "μα·cos δ", "pmdec": "μδ", "rv": "Radial vel."}
_SHORT_TITLES |= {"ref_epoch": "Cat. epoch", "frame": "Row frame"}
_LINES = {
    "header": ("Header line", "The number of the line that names the columns, or none"),
    "skip": ("Skip lines", "So many lines at the top are not read"),
    "comment": ("Comments", "Lines that start with one of these characters are comments, as those with # are"),
}
_ENCODINGS = {"utf-8": "UTF-8", "cp1252": "Western (1252)", "cp1250": "Central European (1250)"}
_ENCODINGS |= {"cp1251": "Cyrillic (1251)", "cp1253": "Greek (1253)", "cp932": "Japanese (932)", "gbk": "Chinese (GBK)"}
_ENCODINGS |= {"mac-roman": "Mac Roman"}


def read_choices(chosen: Mapping[str, str]) -> tuple[Choices, Dialect]:
    """Columns are kept as "=name", or by number where the name is not enough."""
    columns = {role: chosen[role] for role in ROLES if role in chosen}
    year = chosen.get("year", "").strip().lstrip("Jj")
    choices = Choices(
        chosen.get("kind"),
        {role: None if name == _NO_COLUMN else _column(name) for role, name in columns.items()},
        {role: chosen[f"{role} unit"] for role in ROLES if f"{role} unit" in chosen},
        parse_number(year, "catalogue epoch") if year else None,
        chosen.get("scale"),
        chosen.get("decimal"),
        chosen.get("plate"),
        (chosen["post_seismic"],) if chosen.get("post_seismic") else (),
    )
    return choices, Dialect.typed(chosen, choices.columns)


def _column(name: str) -> str | int:
    return int(name) if name.isascii() and name.isdigit() else name.removeprefix("=")


class ChoicesPanel(Scroller):
    """`chosen` holds only what the user changed, as text. The first entry of each list is what was recognised."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__(spacing=4)
        self.chosen: dict[str, str] = {}
        self.boxes: dict[str, Choice] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._table: Table | None = None
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 4, 0)
        self._grid.setSpacing(4)
        self._grid.setColumnStretch(1, 4)
        self._grid.setColumnStretch(2, 3)
        self.year = Field()
        self.year.textEdited.connect(partial(self.choose, "year"))
        self._add("sheet", "Sheet", self._box("sheet", {}))
        self._add("kind", "Rows are", self._box("kind", KINDS))
        for role in (*(role for role in ROLES if role not in _DATES), "epoch", "clock"):
            title, dimension = ROLES[role]
            units = (
                ()
                if role in ("ref_epoch", "frame")
                else (self._box(f"{role} unit", {n: n for n in unit_names(dimension)}),)
            )
            self._add(role, _SHORT_TITLES.get(role, title), self._box(role, {}), *units, tip=title)
            if role == "ref_epoch":
                self._add("year", "or the year", self.year, tip="The Julian year for which the positions hold")
        self._add("plate", "Plate", self._box("plate", {key: name for key, (name, _) in PLATES.items()}))
        self.models = Field("a file of models", is_numeric=False)
        self.models.textEdited.connect(partial(self.choose, "post_seismic"))
        browse = button("Browse…", "The frame's models of the creep after earthquakes.", self._choose_models)
        self._add("post_seismic", "Post-seismic", self.models, browse)
        self._add("scale", "Time scale", self._box("scale", {scale: scale.upper() for scale in SCALES}))
        self._add("decimal", "Decimals", self._box("decimal", {".": "point", ",": "comma"}))
        self._add("format", "Format", self._box("format", INPUT_FORMATS))
        self.fields = {key: Field() for key in _LINES}
        for key, (title, tip) in _LINES.items():
            self.fields[key].textEdited.connect(partial(self.choose, key))
            self._add(key, title, self.fields[key], tip=tip)
        self._add("delimiter", "Delimiter", self._box("delimiter", {name: name for name in DELIMITERS}))
        self._add("encoding", "Encoding", self._box("encoding", _ENCODINGS))
        self.column.addLayout(self._grid)
        self.column.addStretch(1)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 41)

    def choose(self, key: str, value: str) -> None:
        """An empty value goes back to what is recognised. x, y and z change their unit together."""
        role = key.removesuffix(" unit")
        alike = next(
            (roles for roles in ALIKE_ROLES if role in roles and role != key and value not in RATES_OF_RA), None
        )
        keys = [f"{each} unit" for each in alike] if alike else [key]
        kept = (
            {} if key in ("sheet", "format") else {name: old for name, old in self.chosen.items() if name not in keys}
        )
        self.chosen = kept | (dict.fromkeys(keys, value) if value else {})
        self.changed.emit()

    def show_outcome(self, outcome: Outcome) -> None:
        table, plan = outcome.table, outcome.plan
        if table is not self._table:
            self._list_columns(table)
        found = _recognised(outcome)
        for key, box in self.boxes.items():
            box.setItemText(0, "automatic" if key in self.chosen else found.get(key, "automatic"))
            box.setCurrentIndex(max(box.findData(self.chosen.get(key, "")), 0))
            box.setToolTip(tip_text(re.sub(r"\?$", " is assumed: the columns do not say", box.currentText())))
        self.year.show_text(self.chosen.get("year", ""))
        self.models.show_text(self.chosen.get("post_seismic", ""))
        self.year.setPlaceholderText(found.get("year", ""))
        for key, field in self.fields.items():
            field.show_text(self.chosen.get(key, ""))
            field.setPlaceholderText(found.get(key, ""))
        kind = self.chosen.get("kind") or (plan.kind if plan else None)
        shown = {"kind", "decimal", "epoch", *_ROWS_OF_KIND.get(kind, ())} if table else set()
        shown |= {*_DATES} if plan is None or "epoch" in plan.fields else set()
        shown |= {"distance"} if any(notice.code == "table-distance" for notice in outcome.notices) else set()
        shown |= set(plan.fields) & set(ROLES) if plan else set()
        if plan and plan.stations and plan.stations.histories:
            shown = {"plate", "post_seismic"}
        elif plan and kind in _PLACES and find_system(plan.source).is_terrestrial:
            shown |= {"plate", "year", *["ref_epoch"] * bool(plan.stations)}
        shown |= {"sheet"} if table and len(table.sheets) > 1 else set()
        shown |= {"delimiter", "encoding"} if table is None or (table.delimiter and not table.sheet) else set()
        shown |= {"format"} if table is None or table.place == "line" else set()
        shown |= {*_LINES} if table is None or table.is_guessed else set()
        shown |= {"frame"} if table and table.is_guessed and kind in ("star", "direction") else set()
        # What was chosen stays in view, so that it can be taken back.
        shown = (shown if table else shown - {*_DATES}) | {key.removesuffix(" unit") for key in self.chosen}
        for key, widgets in self._rows.items():
            for widget in widgets:
                widget.setVisible(key in shown)

    def _choose_models(self) -> None:
        if path := files.ask_to_open(self, "Choose a file", {"Post-seismic models": "*"}):
            self.choose("post_seismic", str(path))

    def _box(self, key: str, titles: Mapping[str, str]) -> Choice:
        self.boxes[key] = box = Choice({"": "automatic", **titles})
        box.let_shrink()
        box.view().setMinimumWidth(box.fontMetrics().horizontalAdvance("0") * (20 if " " in key else 34))
        box.chosen.connect(partial(self.choose, key))
        return box

    def _add(self, key: str, title: str, *widgets: QWidget, tip: str = "") -> None:
        row, label = len(self._rows), Label(title, "muted")
        label.setToolTip(tip_text(tip))
        self._grid.addWidget(label, row, 0)
        for at, widget in enumerate(widgets):
            widget.setAccessibleName(f"{tip or title}{': unit' * at}")
            self._grid.addWidget(widget, row, 1 + at, 1, 3 - len(widgets))
        self._rows[key] = [label, *widgets]

    def _list_columns(self, table: Table | None) -> None:
        self._table = table
        names = [column.name for column in table.columns] if table else []
        columns = {_NO_COLUMN: "no column"}
        for number, name in enumerate(names, start=1):
            is_enough = name and name == name.strip() and names.count(name) == 1
            columns[f"={name}" if is_enough else str(number)] = name if is_enough else f"{name} (column {number})"
        sheets = {name: name for name in table.sheets} if table else {}
        for key in (*ROLES, "sheet"):
            box = self.boxes[key]
            box.clear()
            for value, title in ({"": ""} | (sheets if key == "sheet" else columns)).items():
                box.addItem(title.strip()[:80], value)


def _recognised(outcome: Outcome) -> dict[str, str]:
    table, plan = outcome.table, outcome.plan
    found = {"sheet": table.sheet} if table else {}
    if table:
        found |= {"format": INPUT_FORMATS.get(table.format, ""), "header": str(table.header_line or "none")}
        found |= {"skip": "0", "comment": "#"}
    if table and table.delimiter:
        found["delimiter"] = {mark: name for name, mark in DELIMITERS.items()}.get(table.delimiter, table.delimiter)
    if plan is None:
        return found
    found |= {key: "–" for role in ROLES for key in (role, f"{role} unit")}
    for role, field in plan.fields.items():
        may_be_hours = role == "lon" and plan.angle_kinds[0] in ("ra", "hour_angle")
        unit = field.unit or ("h:m:s" if role == "clock" else "deg, h:m:s" if may_be_hours else "deg")
        found |= {role: field.title, f"{role} unit": unit + "?" * field.is_assumed}
    return found | {
        "kind": (KINDS | {"named": "Objects by name"}).get(plan.kind, KINDS["angles"]),
        "epoch": found["epoch"] if plan.epoch is None else "as on the left",
        "scale": plan.scale.upper() or "UTC?",
        "decimal": "comma" if plan.decimal_mark == "," else "point",
        "year": str(plan.catalogue_epoch_jyear or (plan.stations and plan.stations.epoch_jyear) or ""),
        "plate": plan.stations.plates.title if plan.stations and plan.stations.plates else "none",
    }
