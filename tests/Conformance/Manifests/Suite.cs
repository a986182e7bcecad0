namespace Idem.Conformance.Manifests;

/// <summary>One entry of a manifest, and the manifest that lists it.</summary>
public sealed record ManifestTest(ManifestNode Entry, ManifestNode Manifest);

/// <summary>
/// The tests of some W3C manifests, and of those that they include. A test is named <c>folder/fragment</c>.
/// It can be excused only by that name and with a reason; an excuse for a test that passes, or for no test, fails the run.
/// </summary>
public sealed class Suite
{
    private readonly Lazy<Dictionary<string, ManifestTest>> _tests;

    /// <param name="manifests">Paths under the W3C folder of the reference data.</param>
    public Suite(params string[] manifests) => _tests = new(() => manifests
        .SelectMany(manifest => Read(Shared.PathOf($"data/w3c/{manifest}")))
        .Where(named => Selects(named.Test))
        .ToDictionary(named => named.Name, named => named.Test));

    /// <summary>Reasons, by the name of the test.</summary>
    public Dictionary<string, string> Excused { get; } = [];

    /// <summary>Which entries belong to the suite at all, where a manifest mixes several specifications.</summary>
    public Func<ManifestTest, bool> Selects { get; init; } = _ => true;

    public int Count => _tests.Value.Count;

    /// <summary>The data of the theory that runs the suite. A stale excuse is among them, so that it fails.</summary>
    public TheoryData<string> Names => [.. _tests.Value.Keys.Union(Excused.Keys)];

    public async Task RunAsync(string name, Func<ManifestTest, Task> run)
    {
        _tests.Value.TryGetValue(name, out var test).ShouldBeTrue($"{name} is excused, but there is no such test.");
        if (!Excused.TryGetValue(name, out string? reason))
        {
            await run(test);
            return;
        }

        reason.ShouldNotBeNullOrWhiteSpace();
        (await Record.ExceptionAsync(() => run(test))).ShouldNotBeNull($"{name} passes, so its excuse must go: {reason}");
    }

    public Task RunAsync(string name, Action<ManifestTest> run) => RunAsync(name, test =>
    {
        run(test);
        return Task.CompletedTask;
    });

    private static IEnumerable<(string Name, ManifestTest Test)> Read(string path)
    {
        string folder = Path.GetFileName(Path.GetDirectoryName(path))!;
        foreach (var manifest in ManifestNode.OfType(path, "mf:Manifest"))
        {
            foreach (var included in manifest.All("mf:include").SelectMany(list => list.Items).SelectMany(file => Read(file.Path)))
                yield return included;
            foreach (var entry in manifest.All("mf:entries").SelectMany(list => list.Items))
                yield return ($"{folder}/{entry.Value.Split('#', '/')[^1]}", new ManifestTest(entry, manifest));
        }
    }
}
