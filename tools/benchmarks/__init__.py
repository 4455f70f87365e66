"""Benchmarks, run by `tools/bench NAME`. `docs/performance.md` has their figures."""
