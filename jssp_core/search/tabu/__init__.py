"""Tabu search for makespan and maximum lateness, which depend on one longest path and so can be estimated well."""
