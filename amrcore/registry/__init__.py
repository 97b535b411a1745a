"""What engines there are, and what each is, without importing any.

Read in this order: `_spec` (one engine), `_endpoint` (a remote one's settings), `_sources` (plug-ins and the
operator's file), `_registry` (all of them). docs/engines.md is the guide.
"""

from amrcore.registry._endpoint import Endpoint
from amrcore.registry._registry import Registry
from amrcore.registry._sources import ENTRY_POINT_GROUP, file_specs, plugin_specs
from amrcore.registry._spec import TASKS, EngineSpec

__all__ = ["ENTRY_POINT_GROUP", "TASKS", "Endpoint", "EngineSpec", "Registry", "file_specs", "plugin_specs"]
