"""Coverage paths for several robots.

>>> import mcfs
>>> lawn = {"type": "Polygon", "coordinates": [[(0, 0), (12, 0), (12, 8), (0, 8), (0, 0)]]}
>>> plan = mcfs.plan(lawn, width=0.5, starts=[(1, 1), (9, 4)])
>>> plan.paths[1].coordinates[0].tolist()
[9.0, 4.0]
"""

from ._choice import Candidate, Choice
from ._messages import PlanWarning
from ._planning import plan
from ._result import Path, Plan

__all__ = ["Candidate", "Choice", "Path", "Plan", "PlanWarning", "plan"]
