using Idem.Engine.Journal;
using Idem.Storage.Tests.Fixtures;

namespace Idem.Storage.Tests;

/// <summary>Format 1 is for ever. Samples/format-1.db was written by the first release, and must never be made again.</summary>
public sealed class FormatTests : IDisposable
{
    private static readonly Quad[] EveryKindOfTerm =
    [
        Link("ann", "anna"),
        new(Ex("ann"), Ex("name"), new Literal("Ann \0 \"😀\"\n")),
        new(Ex("ann"), Ex("name"), new Literal("Ann", "en-GB")),
        new(Ex("ann"), Ex("name"), new Literal("")),
        new(Ex("ann"), Ex("age"), new Literal("042", new Iri("http://www.w3.org/2001/XMLSchema#integer"))),
        new(Ex("ann"), Ex("size"), new Literal(new string('L', 300), Ex("Size"))),
        new(Ex("anna"), Ex("hasChild"), new BlankNode("child"), Ex("graph/ø%C3%B8")),
        new(new BlankNode("child"), Ex("p"), Ex("o"), new BlankNode("graph")),
    ];

    private readonly StoreFile _file = new();

    public void Dispose() => _file.Dispose();

    [Fact]
    public async Task The_stored_sample_opens_and_takes_further_writes()
    {
        File.Copy(Path.Combine(Shared.Checkout, "tests", "Storage", "Samples", "format-1.db"), _file.Path);

        await ShouldHoldTheSampleAsync();

        await using var graph = await _file.OpenAsync();
        (await graph.RemoveAsync(EveryKindOfTerm)).Removed.ShouldBe(EveryKindOfTerm.Length);
    }

    [Fact]
    public async Task The_same_writes_today_give_the_same_graph_as_the_sample()
    {
        await using (var graph = await _file.OpenAsync(checkpointAllowance: 0))
        {
            await graph.WriteAsync(transaction =>
            {
                transaction.Write.Log!.Record(new Seed("data/people.ttl", "0123abcd"));
                transaction.AddRules(Prefixes + "\n# rule: parents\n:Parent[?x] :- :hasChild[?x, ?y], FILTER(?x != ?y), NOT :Ghost[?y] .");
                transaction.AddRules(Prefixes + ":Named[?x] :- :name[?x, ?y] .");
                return Task.FromResult(EveryKindOfTerm[..4].Append(Fact("gone")).Count(transaction.Add));
            });
        }

        await using (var graph = await _file.OpenAsync())
        {
            await graph.AddAsync(EveryKindOfTerm);
            await graph.RemoveAsync([Fact("gone")]);
            await graph.RemoveRulesAsync(Prefixes + ":Named[?x] :- :name[?x, ?y] .");
        }

        await ShouldHoldTheSampleAsync();
    }

    [Fact]
    public async Task Steps_are_laid_out_as_the_manual_says()
    {
        var (a, p) = (new Iri("x:a"), new Iri("x:p"));
        await using (var graph = await _file.OpenAsync())
            await graph.AddAsync([new Quad(a, p, new Literal("Hi", "en")), new Quad(a, p, a)]);

        var block = Block.Unpack((byte[])_file.Execute("SELECT block FROM idem_writes")!);

        (block.Position.Version, block.Parent, block.Part, block.IsLast).ShouldBe((1L, 0L, 0, true));
        string manual = new Manual("storage.md").Text;
        string[] example = manual.Split("```hex\n")[1].Split("```")[0].Split('\n');
        Convert.ToHexString(block.Steps.Span).ShouldBe(string.Concat(example.Select(line => line.Split('#')[0].Replace(" ", ""))));
    }

    private async Task ShouldHoldTheSampleAsync()
    {
        _file.Execute("SELECT checkpoint FROM idem_head").ShouldBe(1L);
        await using var graph = await _file.OpenAsync();

        graph.Snapshot().Version.ShouldBe(4);
        graph.Asserted().ShouldBe(Lines(EveryKindOfTerm));
        graph.Seeds.ShouldBe([new Seed("data/people.ttl", "0123abcd")]);
        graph.GetRules().ShouldHaveSingleItem().Name.ShouldBe("parents");
        graph.Answer("SELECT ?x { ?x a ?class }").ShouldBe([Ex("ann").ToString(), Ex("anna").ToString()]);
    }
}
