using Idem.Engine.Formats;
using Idem.Engine.Terms;

namespace Idem.Conformance.Sparql;

public class RealDataTests
{
    private static readonly Lazy<Task<KnowledgeGraph>> University = new(() => LoadAsync("lubm/univ-bench.ttl", "lubm/lubm_1.nt.gz"));

    public static TheoryData<int, int> PublishedCounts => new()
    {
        { 1, 4 }, { 2, 0 }, { 3, 6 }, { 4, 34 }, { 5, 719 }, { 6, 7790 }, { 7, 67 },
        { 8, 7790 }, { 9, 208 }, { 10, 4 }, { 11, 224 }, { 12, 15 }, { 13, 1 }, { 14, 5916 },
    };

    [SharedTheory]
    [MemberData(nameof(PublishedCounts))]
    public async Task A_LUBM_query_gives_the_published_answers(int query, int count)
    {
        string[] published = File.ReadAllLines(Shared.PathOf($"data/lubm/answers/answers_query{query}.csv"));
        var results = (await University.Value).Sparql(File.ReadAllText(Shared.PathOf($"data/lubm/queries/q{query}.rq")));

        string[] rows = [.. results.Rows.Select(row => string.Join(',', row.Select(term => term!.Value))).Order(StringComparer.Ordinal)];

        rows.Length.ShouldBe(count);
        rows.ShouldBe([.. published.Skip(1).Order(StringComparer.Ordinal)]);
    }

    [SharedFact]
    public async Task Films_join_across_two_sources_through_their_links()
    {
        const string Starring = "http://dbpedia.org/ontology/starring";
        const string Actor = "http://data.linkedmdb.org/resource/movie/actor";
        string[] files = ["films/dbpedia-films.ttl", "films/linkedmdb-films.nt"];
        var graph = await LoadAsync(files);
        string query = $"SELECT DISTINCT ?film {{ ?film <{Starring}> ?star ; <{Actor}> ?actor }}";

        var quads = files.SelectMany(file => RdfDocument.ParseFile(Shared.PathOf($"data/{file}"))).ToList();
        var expected = NamesOfSubjects(quads, Starring).Intersect(NamesOfSubjects(quads, Actor)).ToHashSet();

        expected.ShouldNotBeEmpty();
        graph.Sparql(query).Rows.Select(row => row["film"]!).ShouldBe(expected, ignoreOrder: true);
        graph.Sparql(query, new SparqlOptions { View = GraphView.Explicit }).Rows.ShouldBeEmpty();
    }

    /// <summary>The subjects of a property, and whatever links lead to from them in either direction.</summary>
    private static HashSet<Term> NamesOfSubjects(List<Quad> quads, string property)
    {
        var names = quads.Where(quad => quad.Predicate.Value == property).Select(quad => quad.Subject).ToHashSet();
        var links = quads.FindAll(quad => quad.Predicate == Owl.SameAs);
        for (int known = 0; known < (known = names.Count);)
        {
            foreach (var link in links.Where(link => names.Contains(link.Subject) || names.Contains(link.Object)))
                names.UnionWith([link.Subject, link.Object]);
        }

        return names;
    }

    private static async Task<KnowledgeGraph> LoadAsync(params string[] files)
    {
        var graph = new KnowledgeGraph();
        foreach (string file in files)
            await graph.LoadAsync(Shared.PathOf($"data/{file}"));
        return graph;
    }
}
