using System.Text.Json;

namespace Idem.Conformance.Sparql;

/// <summary>The reference cases: data, rules, and a sequence of updates and queries whose answers other systems computed.</summary>
public class CaseTests
{
    private static readonly SparqlOptions Prefixed = new() { Prefixes = ShortNames.Prefixes };

    private static readonly Lazy<Dictionary<string, JsonElement>> Cases = new(() => Directory.GetFiles(Shared.PathOf("cases"), "*.jsonl")
        .SelectMany(File.ReadLines)
        .Select(line => JsonSerializer.Deserialize<JsonElement>(line))
        .ToDictionary(@case => @case.GetProperty("name").GetString()!));

    public static TheoryData<string> Names => [.. Cases.Value.Keys];

    [SharedFact]
    public void The_cases_are_whole() => Cases.Value.Count.ShouldBe(7 + 120 + 4);

    [SharedTheory]
    [MemberData(nameof(Names))]
    public Task Every_step_is_right_under_rewriting(string name) => RunAsync(name, Equality.Rewrite);

    [SharedTheory]
    [MemberData(nameof(Names))]
    public Task Every_step_is_right_under_the_axioms(string name) => RunAsync(name, Equality.Axioms);

    private static async Task RunAsync(string name, Equality equality)
    {
        var @case = Cases.Value[name];
        var graph = await LoadAsync(@case, equality);
        foreach (var (number, step) in @case.GetProperty("steps").EnumerateArray().Index())
        {
            if (step.TryGetProperty("update", out var update))
                await graph.UpdateAsync(update.GetString()!, Prefixed);
            else if (step.TryGetProperty("triples", out var triples))
                graph.Sparql("CONSTRUCT WHERE { ?s ?p ?o }").Triples.Count().ShouldBe(triples.GetInt32(), $"Step {number}");
            else
                CheckQuery(graph, step, number);
        }
    }

    private static async Task<KnowledgeGraph> LoadAsync(JsonElement @case, Equality equality)
    {
        var reasoning = Strings("needs").Contains("owl-rl") ? Reasoning.OwlRl : Reasoning.None;
        var graph = new KnowledgeGraph(new KnowledgeGraphOptions { Reasoning = reasoning, Equality = equality });
        await graph.LoadTextAsync(ShortNames.Declarations + @case.GetProperty("data").GetString());
        foreach (string file in Strings("files"))
            await graph.LoadAsync(Shared.PathOf($"data/{file}"));
        await graph.AddRulesAsync(ShortNames.Declarations + @case.GetProperty("rules").GetString());
        return graph;

        string[] Strings(string property) => @case.TryGetProperty(property, out var list) ? list.Deserialize<string[]>()! : [];
    }

    private static void CheckQuery(KnowledgeGraph graph, JsonElement step, int number)
    {
        string query = step.GetProperty("query").GetString()!;
        var expected = step.GetProperty("rows").EnumerateObject().SelectMany(row => Enumerable.Repeat(row.Name, row.Value.GetInt32()));
        var actual = graph.Sparql(query, Prefixed).Rows.Select(ShortNames.Of);
        actual.Order(StringComparer.Ordinal).ShouldBe(expected.Order(StringComparer.Ordinal), $"Step {number}: {query}");
    }
}
