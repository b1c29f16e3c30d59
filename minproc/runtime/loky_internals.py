"""What we use of loky beyond the names that it exports."""

from loky.backend.reduction import dumps as pickle_for_worker
from loky.process_executor import TerminatedWorkerError

__all__ = ["TerminatedWorkerError", "pickle_for_worker"]
