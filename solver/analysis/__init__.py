"""Questions about a problem that are answered by solving it again, many times over.

A long analysis is a generator. Each state that it yields is true as it stands, so a caller that runs out
of time keeps the last one.
"""
