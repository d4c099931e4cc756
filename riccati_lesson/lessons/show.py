"""Every demo, under the name by which notebooks call it. Students' copies rely on these names."""

# ruff: noqa: F403
from ..player import demo as _demo
from .assumptions.demos import *
from .comparison.demos import *
from .comparison.retired_demos import *
from .conditioning.demos import *
from .conditioning.retired_demos import *
from .equation.demos import *
from .hamiltonian.demos import *
from .horizon.demos import *
from .inside_a_step.demos import *
from .inside_a_step.retired_demos import *
from .newton.demos import *
from .newton.retired_demos import *
from .project.demos import *
from .schur.demos import *
from .sign.demos import *
from .your_plant.demos import *

_demo.display_when_called(globals())
