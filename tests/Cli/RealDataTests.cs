namespace Idem.Cli.Tests;

public class RealDataTests : ToolTest
{
    public static TheoryData<int> LubmQueries => [.. Enumerable.Range(1, 14)];

    [SharedTheory]
    [MemberData(nameof(LubmQueries))]
    public async Task A_LUBM_query_gives_the_published_rows(int number)
    {
        string lubm = Shared.PathOf("data/lubm");
        var outcome = await Idem(
            "query", $"{lubm}/lubm_1.nt.gz", $"{lubm}/univ-bench.ttl", "--sparql-file", $"{lubm}/queries/q{number}.rq", "--format", "csv");
        var published = File.ReadLines($"{lubm}/answers/answers_query{number}.csv").Where(line => line.Length > 0);
        if (published.First() == "NO ANSWERS.")
            outcome.Lines[1..].ShouldBeEmpty();
        else
            outcome.Lines.Order(StringComparer.Ordinal).ShouldBe(published.Order(StringComparer.Ordinal));
    }

    [SharedFact]
    public async Task Films_join_across_two_sources_through_their_links()
    {
        const string query = """
            SELECT DISTINCT ?film {
              ?film ?inDbpedia ?a ; ?inLinkedMdb ?b
              FILTER(STRSTARTS(STR(?inDbpedia), "http://dbpedia.org/ontology/"))
              FILTER(STRSTARTS(STR(?inLinkedMdb), "http://data.linkedmdb.org/"))
            }
            """;
        string[] films = [Shared.PathOf("data/films/dbpedia-films.ttl"), Shared.PathOf("data/films/linkedmdb-films.nt")];
        (await Rows(query, [.. films, "--view", "entities"])).Length.ShouldBe(68);
        (await Rows(query, [.. films, "--equality", "off"])).ShouldBeEmpty();
        (await Rows(query, films)).ShouldBe(await Rows(query, [.. films, "--equality", "axioms"]), ignoreOrder: true);
    }
}
