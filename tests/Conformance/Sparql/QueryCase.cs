using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Idem.Conformance.Manifests;
using Idem.Engine.Formats;
using Idem.Engine.Terms;
using Idem.Sparql.Syntax;

namespace Idem.Conformance.Sparql;

/// <summary>One W3C query evaluation test: its query, its dataset, and the comparison with its result.</summary>
internal sealed class QueryCase(ManifestNode entry)
{
    private readonly ManifestNode _action = entry["mf:action"]!;
    private readonly string _resultPath = entry["mf:result"]!.Path;

    public string Text { get; } = File.ReadAllText(entry["mf:action"]!["qt:query"]!.Path);

    public SparqlOptions Options => new() { BaseIri = _action["qt:query"]!.Value };

    /// <summary>The settings that the tests assume: simple entailment, and a default graph of its own.</summary>
    public static KnowledgeGraphOptions Plain(Equality equality = Equality.Off) =>
        new() { Reasoning = Reasoning.None, Equality = equality, ReflexiveSameAs = false, UnionDefaultGraph = false, Threads = 1 };

    public async Task<KnowledgeGraph> LoadAsync(KnowledgeGraphOptions options)
    {
        var graph = new KnowledgeGraph(options);
        var dataset = QueryParser.Parse(new Request(Text, "query", [], Options, options)).Query.Dataset;
        IEnumerable<Term> named =
            [.. _action.All("qt:graphData").Select(file => file.Term), .. dataset.DefaultGraphs ?? [], .. dataset.NamedGraphs ?? []];
        foreach (var file in _action.All("qt:data"))
            await graph.LoadAsync(file.Path);
        foreach (var name in named.Distinct())
            await graph.LoadAsync(new Uri(name.Value).LocalPath, new RdfLoadOptions { Graph = name });
        return graph;
    }

    /// <summary>Runs the query, and reads its results through the writer of the format that the expected ones are in.</summary>
    public async Task RunAsync(KnowledgeGraphOptions options)
    {
        var results = (await LoadAsync(options)).Sparql(Text, Options);
        if (results.Form is QueryForm.Construct or QueryForm.Describe)
        {
            results.Triples.ShouldBeUnique();
            Check(results.Triples);
        }
        else if (Path.GetExtension(_resultPath) == ".csv")
        {
            string expected = File.ReadAllText(_resultPath).ReplaceLineEndings("\r\n");
            Relabel(await WriteAsync(results, ResultFormat.Csv)).ShouldBe(Relabel(expected));
        }
        else
        {
            Check(Path.GetExtension(_resultPath) switch
            {
                ".srx" => ResultTable.FromXml(await WriteAsync(results, ResultFormat.Xml)),
                ".srj" => ResultTable.FromJson(await WriteAsync(results, ResultFormat.Json)),
                ".tsv" => ResultTable.FromTsv(await WriteAsync(results, ResultFormat.Tsv)),
                _ when results.Form == QueryForm.Ask => ResultTable.Of(results.Boolean),
                _ => new ResultTable([.. results.Variables], [.. results.Rows.Select(row => row.ToArray())]),
            });
        }

        static string Relabel(string csv) => Regex.Replace(csv, @"_:\w+", "_:b");
    }

    public void Check(IEnumerable<Triple> actual) =>
        actual.ShouldBeIsomorphicTo(RdfDocument.ParseFile(_resultPath).Select(quad => quad.Triple));

    public void Check(ResultTable actual)
    {
        var expected = Path.GetExtension(_resultPath) switch
        {
            ".srx" => ResultTable.FromXml(File.ReadAllText(_resultPath)),
            ".srj" => ResultTable.FromJson(File.ReadAllText(_resultPath)),
            ".tsv" => ResultTable.FromTsv(File.ReadAllText(_resultPath)),
            _ => ReadResultSet(ManifestNode.OfType(_resultPath, "rs:ResultSet").Single()),
        };
        actual.Variables.ShouldBe(expected.Variables, ignoreOrder: true);
        var (left, right) = (Comparable(actual), Comparable(expected));
        Isomorphism.AreIsomorphic(left, right).ShouldBeTrue($"Got:\n{Show(left)}\nExpected:\n{Show(right)}");

        static string Show(List<Term?[]> rows) => string.Join('\n', rows.Select(ShortNames.Of));
    }

    private static async Task<string> WriteAsync(SparqlResults results, ResultFormat format)
    {
        using var stream = new MemoryStream();
        await results.WriteAsync(stream, format);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static ResultTable ReadResultSet(ManifestNode set)
    {
        if (set["rs:boolean"] is { } answer)
            return ResultTable.Of(answer.Value == "true");

        string[] variables = [.. set.All("rs:resultVariable").Select(name => name.Value)];
        var solutions = set.All("rs:solution").OrderBy(row => int.Parse(row["rs:index"]?.Value ?? "0", CultureInfo.InvariantCulture));
        return new ResultTable(variables, [.. solutions.Select(solution => Array.ConvertAll(variables, name => ValueOf(solution, name)))]);

        static Term? ValueOf(ManifestNode solution, string name) =>
            solution.All("rs:binding").SingleOrDefault(binding => binding["rs:variable"]!.Value == name)?["rs:value"]!.Term;
    }

    /// <summary>The rows with their columns sorted by name, and with their positions where the query orders them.</summary>
    private List<Term?[]> Comparable(ResultTable table)
    {
        var columns = table.Variables.Index().OrderBy(column => column.Item, StringComparer.Ordinal).ToList();
        var rows = table.Rows.Select(
            row => columns.Select(column => IsComputed(column.Item) ? ByValue(row[column.Index]) : row[column.Index]));
        if (entry["mf:resultCardinality"] is not null)
            rows = rows.DistinctBy(ShortNames.Of);
        bool isOrdered = Regex.IsMatch(Text, @"ORDER\s+BY[^}]*$", RegexOptions.IgnoreCase);
        return [.. rows.Select((row, position) => (isOrdered ? row.Append(Literal.From(position)) : row).ToArray())];
    }

    private bool IsComputed(string variable) => Regex.IsMatch(Text, $@"\bAS\s*[?$]{variable}\b", RegexOptions.IgnoreCase);

    // The standard fixes the value and datatype of a computed number, but not its spelling, and the expected files vary.
    private static Term? ByValue(Term? term) =>
        term is Literal literal
        && (literal.Datatype == Xsd.Decimal || literal.Datatype == Xsd.Double || literal.Datatype == Xsd.Float)
        && decimal.TryParse(literal.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            ? new Literal(value.ToString("G29", CultureInfo.InvariantCulture), literal.Datatype)
            : term;
}
