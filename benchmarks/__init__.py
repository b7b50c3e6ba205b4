"""Run with scripts/benchmark. docs/benchmark.md has the method and the current figures."""
