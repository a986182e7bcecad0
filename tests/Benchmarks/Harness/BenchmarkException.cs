namespace Idem.Benchmarks.Harness;

/// <summary>A benchmark that could not run, or whose results disagree. Its timings mean nothing, and the run fails.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
