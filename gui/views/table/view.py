"""The Table view: a file, pasted cells or a range of epochs, converted with the inputs on the left."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import (
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeySequence,
    QResizeEvent,
    QShortcut,
    QShowEvent,
)
from PySide6.QtWidgets import QLineEdit, QVBoxLayout

from ....model.core import InputError, Progress
from ....model.systems import find_system
from ....model.tables import Request, column_names
from ....model.workspace import has_own_coordinate
from ...session import Listing, Session
from ...state import State
from ...theme import Theme
from ...widgets import files
from ...widgets.controls import button
from ...widgets.flow import column_of, row_of
from ...widgets.labels import Label
from ..base import Export, View
from .arranging import Arrangement, Shown, arranged
from .bar import RowsBar
from .cells import RAW
from .choices import ChoicesPanel, read_choices
from .copying import copy_rows, copy_selected
from .menu import give_menu
from .opening import RowOpener, with_example_in
from .results import Results
from .saving import SaveBar
from .sources import Invitation, RangeBar
from .work import Courtesy, Opener, Origin, Outcome, first_outcome, whole_outcome

_CHANNEL, _ARRANGING = "table", "table-arranging"
_TITLE = "Converting the table"


class TableView(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._place: Path | str | None = None
        self._opener, self._courtesy = Opener(), Courtesy()
        self._asked: dict[str, Any] = {}
        self.invitation, self.range_bar, self.choices = Invitation(), RangeBar(), ChoicesPanel()
        self.results = Results(session, self._courtesy, self.reload)
        self.bar, self._row_opener, grid = RowsBar(), RowOpener(session, self), self.results.grid
        self.saving = SaveBar(session, self._courtesy, self.bar, partial(copy_rows, session, grid.cells))
        self._outcome: Outcome | None = None
        """The newest, which may still be being arranged. None once it no longer answers the inputs."""
        self.name = Label(role="title")
        self.name.setMinimumWidth(1)
        self.range = button("Range of epochs", "The coordinate on the left, at many epochs.", self._toggle_range)
        self.range.setCheckable(True)
        self._again = button("Reload", "Read the file again, after it has changed.", self.reload, "quiet")
        self._show_choices = button("Columns", "Show or hide how the table is read.", self._toggle_choices)
        self._show_choices.setCheckable(True)
        self.more = self.bar.more
        self._follows_file = False
        self._wants_choices: bool | None = None
        opening = button("Open…", "A workbook, CSV or other text, ECSV, VOTable or FITS.", self._ask_to_open)
        pasting = button("Paste", "Cells copied from a spreadsheet, with their headings (Ctrl+V).", self.paste)
        top = row_of(opening, pasting, self.range, spacing=3)
        top.addSpacing(8)
        top.addLayout(row_of(self.name, self._again, None, self._show_choices, self.saving), 1)
        self._body = column_of(self.bar, middle := row_of(self.results, self.choices, spacing=10), spacing=2)
        middle.setStretchFactor(self.results, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addLayout(top)
        for part, stretch in ((self.range_bar, 0), (self.invitation, 1), (self._body, 1)):
            layout.addWidget(part, stretch)
        self.setAcceptDrops(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        QShortcut(QKeySequence.StandardKey.Paste, self, self.paste)
        self.range_bar.changed.connect(self._refresh)
        self.choices.changed.connect(self._refresh)
        self.more.changed.connect(self._refresh)
        session.listing_asked.connect(self._refresh_listing)
        QShortcut(QKeySequence("Ctrl+Shift+F"), self, self.bar.focus_filter)
        self.bar.changed.connect(self._rearrange)
        self.bar.filter.returnPressed.connect(grid.setFocus)
        grid.horizontalHeader().sectionClicked.connect(self._sort_by)
        self.results.source_asked.connect(self._use_source)
        grid.opened.connect(self._open_row)
        grid.copy_asked.connect(partial(copy_selected, session, grid))
        give_menu(grid, self.bar, self.saving)
        self._show(Outcome())

    def open_path(self, path: Path) -> None:
        self._take_new(path.absolute())

    def paste(self) -> None:
        data = QGuiApplication.clipboard().mimeData()
        if data is not None and (paths := _paths(data)):
            self.open_path(paths[0])
        elif data is not None and data.text().strip():
            self._take_new(data.text())
        else:
            self.session.tell("There is no text to paste: copy the cells first, with their headings.")

    def reload(self) -> None:
        self._asked = {}
        self._refresh()

    def show_state(self, state: State) -> None:
        self._refresh()

    def show_theme(self, theme: Theme) -> None:
        self.results.recolour()

    def exports(self) -> list[Export]:
        chart = self.results.chart
        has_chart = chart is not None and chart.isVisible() and self.saving.save.isEnabled()
        return self.saving.exports() + (
            [Export("Sky chart as a figure…", chart.export_figure)] if chart and has_chart else []
        )

    def saved(self) -> dict[str, Any]:
        """A file is kept by its path. Pasted cells are not kept."""
        is_file, source = isinstance(self._place, Path), self.session.inputs.source
        held = self._row_opener.table_source(source) if is_file else source
        return {
            **self.bar.arrangement.saved(),
            **({"source": held} if held != source else {}),
            "path": str(self._place) if is_file else "",
            "choices": dict(self.choices.chosen) if is_file else {},
            "range": self.range_bar.fixed_texts(self.session.inputs.scale, self.session.state.settings),
            "shows_range": self.range.isChecked(),
            **({"added": list(self.more.names)} if self.more.names else {}),
        }

    def restore(self, saved: Mapping[str, Any]) -> None:
        path, chosen, texts = saved.get("path", ""), dict(saved.get("choices", {})), saved.get("range", [""] * 3)
        added, arrangement = tuple(saved.get("added", ())), Arrangement.restored(saved)
        held = saved.get("source", "") and find_system(str(saved["source"])).label
        if not all(isinstance(text, str) for text in (path, *added, *chosen, *chosen.values(), *texts)):
            raise InputError("its path, choices and range must be text")
        if saved != self.saved():  # An example hands back what it does not mention, and pasted cells must outlive that.
            self.range_bar.show_texts(texts)
            self.more.show_names(added)
            self._take(Path(path) if path else None, chosen, bool(saved.get("shows_range")), arrangement, held)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        # A click on the tab leaves the focus in a field, which would then get the pasted cells.
        if not event.spontaneous() and isinstance(self.window().focusWidget(), QLineEdit):
            self.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        """Files are left to the window, which knows a workspace from a table."""
        event.setAccepted(event.mimeData().hasText() and not event.mimeData().hasUrls())

    def dropEvent(self, event: QDropEvent) -> None:
        self._take_new(event.mimeData().text())

    def _ask_to_open(self) -> None:
        if path := files.ask_to_open(self, "Open a table", {"Tables": "*"}):
            self.open_path(path)

    def _toggle_choices(self) -> None:
        self._wants_choices = self._show_choices.isChecked()
        self._arrange()

    def _toggle_range(self) -> None:
        self.range_bar.suggest(self.session.state.epoch)
        held = self._row_opener.table_source(self.session.inputs.source)
        self._take(
            self._place, self.choices.chosen, self.range.isChecked(), self.bar.arrangement.for_other_rows(), held
        )

    def _take_new(self, place: Path | str) -> None:
        """From follows a file when the user opens it. A workspace keeps the system that it was saved with."""
        self._take(place, {}, False, self.bar.arrangement.for_other_rows())
        self._follows_file = True

    def _take(
        self, place: Path | str | None, chosen: Mapping[str, str], is_range: bool, wanted: Arrangement, held: str = ""
    ) -> None:
        self._place, self.choices.chosen, self._follows_file = place, dict(chosen), False
        self.bar.show_arrangement(wanted)
        self._row_opener.hold(held)
        self.range.setChecked(is_range)
        self.session.worker.cancel(_CHANNEL)
        self._show(Outcome())
        self.reload()

    def _arrange(self) -> None:
        is_range, place = self.range.isChecked(), self._place
        has_table = place is not None and not is_range
        self.range_bar.setVisible(is_range)
        self.invitation.setVisible(not (is_range or has_table))
        self._body.setVisible(is_range or has_table)
        # In a narrow window the rows come first, unless the columns must be chosen, or have been.
        wanted = self.bar.arrangement
        has_room = self.width() > (4.5 if wanted.shows_sky or wanted.shows_lines else 2.5) * self.choices.width()
        has_room |= bool(self.results.outcome.problem or (self.choices.chosen and not wanted.shows_sky))
        self._show_choices.setChecked(has_room if self._wants_choices is None else self._wants_choices)
        self._show_choices.setVisible(has_table)
        self.choices.setVisible(has_table and self._show_choices.isChecked())
        self._again.setVisible(has_table and isinstance(place, Path))
        self.name.show_text((place.name[:60] if isinstance(place, Path) else "Pasted cells") if has_table else "")

    def _refresh(self) -> None:
        """Convert again, if anything that the table depends on has changed."""
        state = self.session.state
        place = self.range_bar.span(state.inputs.scale) if self.range.isChecked() else self._place
        self._offer_listing()
        if place is None or state.data_version < 0:
            return
        try:
            choices, dialect = read_choices({"kind": "given"} if self.range.isChecked() else self.choices.chosen)
            if state.settings is None:
                raise InputError(str(state.problem))
        except InputError as error:
            self._asked = {}
            self.session.worker.cancel(_CHANNEL)
            self._grey(str(error))
            return
        origin = Origin(place, dialect)
        source = state.source if choices.kind == "given" else self._row_opener.table_source(state.source)
        remark = f"The table is read as {source}. From is {state.source}, for the coordinate on the left."
        self.results.show_remark(remark * (source != state.source))
        request = Request(
            source,
            state.target,
            state.settings,
            state.epoch,
            state.coordinate,
            choices,
            self.more.names,
            is_epoch_for_rows=False,
        )
        asked = {"origin": origin, "data": state.data_version, **vars(request)}
        changed = {name for name in self._asked or asked if name not in self._asked or self._asked[name] != asked[name]}
        is_tick = changed == {"epoch"} and state.inputs.live
        # The clock must not restart a long conversion every second, nor one that was cancelled.
        if not changed or (is_tick and (self.session.worker.is_busy(_CHANNEL) or self.results.is_stopped)):
            return
        self._asked, opener = asked, self._opener
        if not is_tick:
            self._grey("")
        self._submit(lambda progress: first_outcome(opener, origin, request, progress))

    def _submit(self, work: Callable[[Progress], Outcome]) -> None:
        self.session.worker.submit(_CHANNEL, work, self._receive, self._grey, title=_TITLE, cancelled=self._stop)

    def _receive(self, outcome: Outcome) -> None:
        # What a file leads to depends on From, so an answer to an earlier From does not count.
        is_behind = self._asked.get("source") != self._row_opener.table_source(self.session.inputs.source)
        stated = self._follows_file and not is_behind and outcome.own_source
        self._follows_file &= is_behind
        if stated and find_system(stated.system).name != find_system(self.session.state.source).name:
            self._use_source(stated.system)
            self.session.tell(f"The rows are read as {stated.system}, {stated.reason}.")
            return
        if (plan := outcome.plan) is not None:
            unused = {"epoch": plan.epoch is None, "coordinate": plan.kind != "given"}
            self._asked = {name: value for name, value in self._asked.items() if not unused.get(name)}
        if plan is None or outcome.is_whole or self._outcome is None or not self._outcome.is_whole:
            self._show(outcome)
        if plan is not None and not outcome.is_whole:
            courtesy = self._courtesy
            self._submit(lambda progress: whole_outcome(outcome, courtesy.around(progress)))

    def _show(self, outcome: Outcome) -> None:
        self._outcome = outcome
        has_coordinates = outcome.plan is not None and outcome.plan.kind not in ("given", "epochs", "named")
        self._row_opener.is_frame_settled = has_coordinates and outcome.likely_source is None
        if not self.range.isChecked():
            self.choices.show_outcome(outcome)
        self._rearrange()

    def _rearrange(self) -> None:
        outcome, wanted, last, courtesy = self._outcome, self.bar.arrangement, self.results.shown, self._courtesy
        if outcome is None:
            return
        if outcome.table is None or not wanted.needs_work:
            self.session.worker.cancel(_ARRANGING)
            self._show_rows(arranged(outcome, wanted, last))
            return
        if wanted != last.arrangement:  # What is in view is no longer what was asked for.
            self.saving.offer(None)
        self.session.worker.submit(
            _ARRANGING,
            lambda progress: arranged(outcome, wanted, last, courtesy.around(progress)),
            self._show_rows,
            self._grey,
            title="Arranging the rows",
            cancelled=partial(self._give_up, outcome, wanted),
        )

    def _give_up(self, outcome: Outcome, wanted: Arrangement) -> None:
        """The user has cancelled a sort or a filter, so the controls go back to what is in view."""
        if outcome is self._outcome and wanted == self.bar.arrangement:
            last = self.results.shown
            self.bar.show_arrangement(last.arrangement if last.outcome is outcome else Arrangement())
            self._rearrange()

    def _sort_by(self, column: int) -> None:
        """Clicks on one heading go round: ascending, descending, and the file's order."""
        rows, at, now = self.results.outcome.rows, self.results.grid.cells.order[column], self.bar.arrangement
        if rows is not None and at != RAW:
            name = column_names(rows)[at]
            is_again = name == now.sort
            self.bar.choose(
                sort="" if is_again and now.descending else name, descending=is_again and not now.descending
            )

    def _refresh_listing(self) -> None:
        """Which rows pass a filter such as "alt > 30" depends on the inputs."""
        if self.bar.arrangement.filter.strip() and not self.range.isChecked():
            self._refresh()
        elif self.session.listing != self._listing():
            self._offer_listing()

    def _offer_listing(self) -> None:
        self.session.offer_listing(self._listing())

    def _listing(self) -> Listing | None:
        place, shown, source = self._place, self.results.shown, self.session.inputs.source
        if place is None or self.range.isChecked():
            return None
        held = self._row_opener.table_source(source)
        words = "" if shown.selection is None or shown.kept_lines is None else shown.selection.filter_words
        return Listing(place, dict(self.choices.chosen), held * (held != source), shown.kept_lines, words)

    def _use_source(self, source: str) -> None:
        if has_own_coordinate(self.session.inputs):  # Its numbers would mean something else in that system.
            self._row_opener.hold(source)
            self._refresh()
            return
        self.session.set_inputs(with_example_in(self.session.inputs, source))
        self._row_opener.hold("")
        self.session.when_current(self._refresh)

    def _open_row(self, number: int) -> None:
        if (rows := self.results.outcome.rows) is not None and self._outcome is not None:
            self._row_opener.open(rows, number)
            self._offer_listing()

    def _show_rows(self, shown: Shown) -> None:
        outcome = shown.outcome
        self.results.show_rows(shown)
        self.bar.show_rows(shown)
        self._offer_listing()
        is_file = isinstance(self._place, Path) and not self.range.isChecked()
        stem = f"{Path(self._place or '').stem if is_file else 'table'}-{self.session.state.target.lower()}"
        self.saving.offer(shown.selection if outcome.is_whole else None, stem)
        self._arrange()

    def _grey(self, problem: str) -> None:
        self._outcome = None
        self.session.worker.cancel(_ARRANGING)
        self.results.grey(problem)
        self.saving.offer(None)

    def _stop(self) -> None:
        self._grey("")
        self.results.stop()


def _paths(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
