"""The options of a study with periods.

An object's option is then a route: its cell of the matrix in each period, and its move with its start.
How often it takes each action in each period is a further choice, tied to its route by rows. So are shared
actions and bonuses. What any option brings is booked in a ledger, by period and area. docs/solver.md has the
method.
"""
