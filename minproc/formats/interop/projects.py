"""What PSPLIB and Patterson files share: numbered jobs with their successors, between two dummies."""

from collections.abc import Sequence
from typing import NamedTuple

from minproc.formats.draft import Draft, Entry


class ProjectJob(NamedTuple):
    place: str
    number: int
    duration: int
    successors: Sequence[int]


def add_jobs(jobs: Sequence[ProjectJob], has_resources: bool, draft: Draft, release: int = 0) -> None:
    """Gives `draft` a task for each job but the dummies, named by the job's number."""
    before: dict[int, list[int]] = {job.number: [] for job in jobs}
    for job in jobs:
        for successor in job.successors:
            if successor in before:
                before[successor].append(job.number)
            else:
                draft.fault(job.place, f"The successor {successor} of job {job.number} is not among the jobs.")
    dummies = [job.number for job in jobs[:1] if not job.duration and not before[job.number]]
    dummies += [job.number for job in jobs[1:][-1:] if not job.duration and not job.successors]
    if dummies:
        draft.note(f"Dummy tasks were left out: {' and '.join(map(str, dummies))}.")
    if has_resources:
        draft.caveat("Resources were left out: each task takes one processor and nothing else.")
    for job in jobs:
        if job.number not in dummies:
            predecessors = tuple(str(number) for number in before[job.number] if number not in dummies)
            draft.add(Entry(job.place, str(job.number), job.duration, release, None, predecessors))
