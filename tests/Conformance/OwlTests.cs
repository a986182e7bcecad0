using Idem.Engine.Formats;

namespace Idem.Conformance;

/// <summary>
/// The OWL 2 RDF-Based tests of Schneider and Mainzer, for OWL 2 RL and for RDFS. A test is a folder, with a premise and a conclusion
/// or with one inconsistent graph. As in the W3C suites, an excuse for a test that passes, or for no test, fails the run.
/// </summary>
public class OwlTests
{
    private const string LiteralsJoinNoClique = "It reasons from a resource that is owl:sameAs a literal, which stays a plain fact.";

    private static readonly Dictionary<string, string> Excused = new(
    [
        .. Excuse("owl2rl/dat-crossdtype-*", LiteralsJoinNoClique, "diff eq instance-dtype instance-rdfsliteral"),
        .. Excuse("owl2rl/dat-dtype-*-diff", LiteralsJoinNoClique, """
            anyuri base64binary boolean byte datetime datetimestamp decimal double float hexbinary int integer language long name ncname
            negativeinteger nmtoken nonnegativeinteger nonpositiveinteger normalizedstring plainliteral positiveinteger short string
            token unsignedbyte unsignedint unsignedlong unsignedshort xmlliteral
            """),
        .. Excuse("owl2rl/dat-dtype-*-eq", LiteralsJoinNoClique, """
            byte datetime datetimestamp decimal double float int integer long negativeinteger nonnegativeinteger nonpositiveinteger
            plainliteral positiveinteger short unsignedbyte unsignedint unsignedlong unsignedshort
            """),
        .. Excuse("owl2rl/dat-dtype-*-valid", LiteralsJoinNoClique, """
            anyuri base64binary boolean byte datetime datetimestamp decimal double float hexbinary int integer language long name ncname
            negativeinteger nmtoken nonnegativeinteger nonpositiveinteger normalizedstring plainliteral positiveinteger short string
            token unsignedbyte unsignedint unsignedlong unsignedshort xmlliteral
            """),
        .. Excuse("owl2rl/dat-dtype-*", "XSD 1.1 rounds the number to zero or infinity, so the literal is well typed.",
            "double-illtyped-hi double-illtyped-lo float-illtyped-hi float-illtyped-lo"),
        .. Excuse("owl2rl/dat-dtype-*", "In XSD 1.1 any string is an xsd:anyURI.", "anyuri-illtyped"),
        .. Excuse("rdfs/sem-*-type", "The conclusion stands for a triple with a literal as its subject, which no answer shows.",
            "rdf-xmlliteral rdfs-plain-notag rdfs-plain-tagged"),
        .. Excuse("rdfs/sem-*-container-highval-axiom", "The graph does not use rdf:_42, and the axioms of all rdf:_n are infinitely many.",
            "rdf rdfs"),
    ]);

    public static TheoryData<string> Names => [.. NamesIn("owl2rl").Concat(NamesIn("rdfs")).Union(Excused.Keys)];

    [SharedFact]
    public void The_suites_are_whole() => (NamesIn("owl2rl").Count(), NamesIn("rdfs").Count()).ShouldBe((273, 53));

    [Fact]
    public void The_manual_counts_every_excuse()
    {
        string page = new Manual("conformance.md").Text;
        var rows = page.Split('\n').Where(line => line.StartsWith("| `dat-", StringComparison.Ordinal)
            || line.StartsWith("| `sem-", StringComparison.Ordinal));
        int owl = Excused.Keys.Count(name => name.StartsWith("owl2rl/", StringComparison.Ordinal));

        rows.Sum(row => int.Parse(row.Split('|')[2], provider: null)).ShouldBe(Excused.Count);
        page.ShouldContain($"OWL 2 RL | 273 | {owl} |");
        page.ShouldContain($"RDFS | 53 | {Excused.Count - owl} |");
    }

    [SharedTheory]
    [MemberData(nameof(Names))]
    public async Task Passes(string name)
    {
        foreach (var equality in new[] { Equality.Rewrite, Equality.Axioms })
        {
            bool passes = await PassesAsync(name.Split('/')[0], $"rdfbased-{name.Split('/')[1]}", equality);

            passes.ShouldBe(!Excused.TryGetValue(name, out string? reason), $"Under {equality}. Excuse: {reason ?? "none"}");
        }
    }

    private static async Task<bool> PassesAsync(string suite, string test, Equality equality)
    {
        string path = Shared.PathOf($"data/owl2-rl/{suite}/{test}/{test}");
        await using var graph =
            new KnowledgeGraph(new() { Reasoning = suite == "rdfs" ? Reasoning.Rdfs : Reasoning.OwlRl, Equality = equality });
        if ((await File.ReadAllTextAsync($"{path}.metadata.properties")).Contains(">INCONSISTENCY<", StringComparison.Ordinal))
        {
            await graph.LoadAsync($"{path}.graph.ttl");
            return graph.GetViolations() is [_, ..] violations && violations.All(violation => graph.Explain(violation).Holds);
        }

        // Anything follows from a contradiction, so finding one in a premise is a fault whether or not the test is excused.
        (await graph.LoadAsync($"{path}.premisegraph.ttl")).Violations.ShouldBeEmpty();

        // In a query, as in a conclusion, a blank node stands for any term.
        return graph.Sparql($"ASK {{ {string.Join('\n', RdfDocument.ParseFile($"{path}.conclusiongraph.ttl"))} }}").Boolean;
    }

    private static IEnumerable<string> NamesIn(string suite) =>
        Directory.GetDirectories(Shared.PathOf($"data/owl2-rl/{suite}"))
            .Select(folder => $"{suite}/{Path.GetFileName(folder)["rdfbased-".Length..]}");

    /// <summary>One excuse for each word, which takes the place of the star in a name.</summary>
    private static IEnumerable<KeyValuePair<string, string>> Excuse(string name, string reason, string words) =>
        words.Split([' ', '\n']).Select(word => KeyValuePair.Create(name.Replace("*", word, StringComparison.Ordinal), reason));
}
