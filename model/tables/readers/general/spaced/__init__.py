"""Text whose cells stand between spaces, and may hold spaces themselves, as names and sexagesimal angles do.

`words` tells what kind each word is. `readings` finds every way to deal a line's words out to the columns, and how
far each departs from the `Pattern` of the table, which `learning` and `forms` take from the first rows. `even` spares
that search where each column has one word, and `tail` spares a wide table most of it. `cells` accepts a reading only
if no other that would give different numbers is nearly as good, and none of the `vetoes` applies.
"""
