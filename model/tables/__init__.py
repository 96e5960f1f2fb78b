"""Users' tables: read as they come, converted a block at a time, and written in four formats.

`opening` gives a `Table` of text cells. `planning` decides what its columns mean, `conversion` follows that
plan, and `export` writes the outcome. `store` keeps converted rows on disk, and `selecting` sorts and filters them.
"""

from typing import TYPE_CHECKING

from ..core.offers import offer_on_first_use

if TYPE_CHECKING:
    from .columns.names import ROLES
    from .columns.source import Stated, likely_source, own_source
    from .columns.units import ALIKE_ROLES, RATES_OF_RA, unit_names
    from .conversion import Conversion
    from .epoch_range import RangeTable
    from .extras import EXTRAS
    from .isolation import Indices
    from .planning import plan_for
    from .readers.general.splitting import DELIMITERS
    from .readers.opening import open_table, pasted_table
    from .readers.reader import DETECTED, Dialect
    from .readers.registry import INPUT_FORMATS
    from .request import KINDS, Choices, Plan, Request
    from .results import OK, Rows
    from .selecting.filtering import column_names, find_column, narrowed
    from .selecting.one_row import Question, question_of
    from .selecting.selection import Selection, kept_rows, sorted_order
    from .store import StoredLines, StoredRows
    from .table import SAMPLE_ROWS, Block, Column, Table
    from .targets import MOST_TARGETS, name_column, targets_in
    from .writers.export import FORMATS, export

offer_on_first_use()
