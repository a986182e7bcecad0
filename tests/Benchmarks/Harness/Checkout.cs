namespace Idem.Benchmarks.Harness;

/// <summary>Where the sources are, and the public data sets beside them.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Data(string relative)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", relative));
        return Path.Exists(path) ? path : throw new BenchmarkException($"It reads {path}, which is missing.");
    }

    private static string FindRoot(DirectoryInfo? folder) =>
        folder is null ? throw new BenchmarkException("The benchmarks must run inside the checkout.")
        : File.Exists(Path.Combine(folder.FullName, "Idem.slnx")) ? folder.FullName
        : FindRoot(folder.Parent);
}
