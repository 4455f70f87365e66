"""Running a command on a case, within limits and away from what it must not see."""
