"""Experiments on the drift-diffusion model of competing information spread on networks. Begin with `run`."""

from ._explorer import Explorer as Explorer
from ._results import Results as Results
from ._rules import Heard as Heard
from ._rules import Me as Me
from ._rules import Symbol as Symbol
from ._rules import maximum as maximum
from ._rules import minimum as minimum
from ._rules import where as where
from ._running import explore as explore
from ._running import rule as rule
from ._running import run as run
from ._studies import Study as Study
from ._tool import ToolError as ToolError
from ._values import Line as Line
from ._values import Mistake as Mistake
from ._values import Note as Note
from ._words import *
