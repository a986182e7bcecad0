namespace Idem.Engine.Tests.Transactions;

public class ReasoningManualTests
{
    [Fact]
    public async Task The_transaction_prints_what_the_page_shows()
    {
        await using var graph = new KnowledgeGraph();
        using var output = new StringWriter();

        var (ann, bob) = (new Iri("http://example.org/ann"), new Iri("http://example.org/bob"));
        var link = new Triple(ann, new Iri("http://www.w3.org/2002/07/owl#sameAs"), bob);
        await graph.AddAsync([link]);
        GraphSnapshot before = graph.Snapshot();

        await using var transaction = await graph.BeginTransactionAsync();
        transaction.Remove(link);
        transaction.Add(new Triple(ann, new Iri("http://example.org/knows"), bob));
        transaction.AddRules("PREFIX : <http://example.org/> :knows[?y, ?x] :- :knows[?x, ?y] .");
        WriteResult result = await transaction.CommitAsync();

        output.Write($"{result.Added} added, {result.Removed} removed. ");
        output.Write($"Ann had {before.GetClique(ann).Size} names, and has {graph.GetClique(ann).Size}.");

        var page = new Manual("reasoning.md");
        page.ShouldShowCodeOfThisFile();
        page.Blocks("text").ShouldBe([$"{output}\n"]);
    }
}
