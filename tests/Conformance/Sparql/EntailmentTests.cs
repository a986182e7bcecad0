using Idem.Conformance.Manifests;

namespace Idem.Conformance.Sparql;

/// <summary>The SPARQL 1.1 entailment tests that name the RDFS regime, and those that name the RL profile.</summary>
public class EntailmentTests
{
    private const string Manifest = "sparql/sparql11/entailment/manifest.ttl";

    private static readonly Suite Rdfs = new(Manifest)
    {
        Selects = test => Lists(test, "sd:entailmentRegime", "http://www.w3.org/ns/entailment/RDFS"),
    };

    private static readonly Suite Rl = new(Manifest)
    {
        Selects = test => Lists(test, "sd:EntailmentProfile", "http://www.w3.org/ns/owl-profile/RL"),
        Excused = { ["entailment/simple1"] = "It asks for the members of a class expression that only the query has: Direct Semantics." },
    };

    public static TheoryData<string> RdfsNames => Rdfs.Names;

    public static TheoryData<string> RlNames => Rl.Names;

    [SharedFact]
    public void The_suites_are_whole() => (Rdfs.Count, Rl.Count).ShouldBe((36, 29));

    [SharedTheory]
    [MemberData(nameof(RdfsNames))]
    public Task Passes_under_RDFS(string name) =>
        Rdfs.RunAsync(name, test => new QueryCase(test.Entry).RunAsync(Settings(Reasoning.Rdfs, Equality.Off)));

    [SharedTheory]
    [MemberData(nameof(RlNames))]
    public Task Passes_under_OWL_2_RL(string name) =>
        Rl.RunAsync(name, test => new QueryCase(test.Entry).RunAsync(Settings(Reasoning.OwlRl, Equality.Rewrite)));

    private static KnowledgeGraphOptions Settings(Reasoning reasoning, Equality equality)
    {
        var options = QueryCase.Plain(equality);
        options.Reasoning = reasoning;
        return options;
    }

    private static bool Lists(ManifestTest test, string property, string iri) =>
        test.Entry["mf:action"]![property] is { } value && value.Items.Prepend(value).Any(item => item.Value == iri);
}
