"""A student makes a method's decisions one by one, and each is marked against the recorded run."""

from minproc.studies.practice.attempts import GO_ON, PracticeAttempt
from minproc.studies.practice.choosing import METHODS, SKILLS, Practice, PracticeStep, find_practice, practice_on

__all__ = ["GO_ON", "METHODS", "SKILLS", "Practice", "PracticeAttempt", "PracticeStep", "find_practice", "practice_on"]
