namespace Idem.Conformance.Manifests;

public class SuiteTests
{
    private const string Manifest = "rdf/rdf11/rdf-n-triples/manifest.ttl";
    private const string Name = "rdf-n-triples/nt-syntax-file-01";

    private static readonly Action<ManifestTest> Passing = _ => { };
    private static readonly Action<ManifestTest> Failing = _ => throw new InvalidDataException();

    [SharedFact]
    public async Task A_failing_test_fails_unless_it_is_excused()
    {
        await Should.ThrowAsync<InvalidDataException>(() => new Suite(Manifest).RunAsync(Name, Failing));
        await new Suite(Manifest) { Excused = { [Name] = "A reason." } }.RunAsync(Name, Failing);
    }

    [SharedFact]
    public async Task An_excused_test_that_passes_fails()
    {
        var suite = new Suite(Manifest) { Excused = { [Name] = "A reason." } };

        (await Record.ExceptionAsync(() => suite.RunAsync(Name, Passing))).ShouldNotBeNull().Message.ShouldContain("its excuse must go");
    }

    [SharedFact]
    public async Task An_excuse_for_no_test_is_run_and_fails()
    {
        var suite = new Suite(Manifest) { Excused = { ["gone"] = "A reason." } };

        suite.Names.Count.ShouldBe(suite.Count + 1);
        (await Record.ExceptionAsync(() => suite.RunAsync("gone", Failing))).ShouldNotBeNull().Message.ShouldContain("no such test");
    }
}
