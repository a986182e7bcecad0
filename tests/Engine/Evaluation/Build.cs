using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;

namespace Idem.Engine.Tests.Evaluation;

/// <summary>Short ways to write data and queries. A word is <c>?variable</c>, <c>$0</c>, <c>_:b</c>, 1, <c>'text</c> or a name.</summary>
internal static class Build
{
    private const string Namespace = "http://example.org/";

    public static Iri Name(string name) => name switch
    {
        "sameAs" => Owl.SameAs,
        _ when name.StartsWith("onto:", StringComparison.Ordinal) => new Iri($"http://www.ontotext.com/{name[5..]}"),
        _ => new Iri(Namespace + name),
    };

    public static Term TermOf(string word) => word switch
    {
        ['_', ':', .. var label] => new BlankNode(label),
        ['\'', .. var text] => new Literal(text),
        [>= '0' and <= '9', ..] => new Literal(word, Xsd.Integer),
        _ => Name(word),
    };

    public static Operand Word(string word) => word switch
    {
        ['?', .. var name] => new Variable(name),
        ['$', var digit] => new Parameter(digit - '0'),
        _ => new Constant(TermOf(word)),
    };

    public static Variable Var(string word) => (Variable)Word(word);

    public static ImmutableArray<Variable> Vars(string words) => [.. Split(words, ' ').Select(Var)];

    /// <summary>Statements of three words, or of four with the graph, between full stops.</summary>
    public static IEnumerable<Quad> Quads(string statements) =>
        Split(statements, '.')
            .Select(statement => Array.ConvertAll(Split(statement, ' '), TermOf))
            .Select(terms => new Quad(terms[0], terms[1], terms[2], terms.ElementAtOrDefault(3)));

    public static Pattern Triples(string patterns) =>
        new Join([.. Split(patterns, '.')
            .Select(pattern => Array.ConvertAll(Split(pattern, ' '), Word))
            .Select(words => new TriplePattern(words[0], words[1], words[2]))]);

    public static PathPattern Walk(string from, string predicate, string to, bool zero = false, bool many = true) =>
        new(Word(from), new RepeatedPath(new LinkPath(Name(predicate)), zero, many), Word(to));

    public static Call Apply(Builtin function, string arguments) => new(function, [.. Split(arguments, ' ').Select(Word)]);

    public static Values Table(string variable, IEnumerable<string> words) =>
        new([Var(variable)], [.. words.Select(word => ImmutableArray.Create<Term?>(TermOf(word)))]);

    public static Group Count(Pattern input, string? counted = null, bool distinct = false, string keys = "") =>
        new(input, Vars(keys), [new Aggregate(Var("?n"), AggregateFunction.Count, counted is null ? null : Var(counted), distinct)]);

    public static Slice Page(Pattern input, long offset, long? limit) =>
        new(input, new Constant(Literals.Of(offset)), limit is { } count ? new Constant(Literals.Of(count)) : null);

    public static Task<Closure> StoreAsync(string statements, KnowledgeGraphOptions? options = null) =>
        StoreAsync(Quads(statements), options);

    public static async Task<Closure> StoreAsync(IEnumerable<Quad> quads, KnowledgeGraphOptions? options = null, string? rules = null)
    {
        options ??= new KnowledgeGraphOptions();
        options.Reasoning = Idem.Reasoning.None;
        await using var graph = new KnowledgeGraph(options);
        if (rules is not null)
            await graph.AddRulesAsync($"PREFIX : <{Namespace}> {rules}");
        await graph.AddAsync(quads);
        return graph.Snapshot().Closure;
    }

    public static QueryPlan Plan(this Closure closure, Pattern pattern, string columns, Dataset? dataset = null) =>
        QueryPlan.Create(new Query(pattern, Vars(columns), dataset ?? new Dataset()), closure);

    /// <summary>The answer as a bag: its rows in alphabetical order.</summary>
    public static string[] Answer(this Closure closure, Pattern pattern, string columns, Dataset? dataset = null) =>
        [.. closure.Plan(pattern, columns, dataset).Rows(closure).Order(StringComparer.Ordinal)];

    public static List<string> Rows(this QueryPlan plan, Closure closure, params Term?[] parameters) =>
        plan.Execute(closure, parameters).Rows(plan.Columns.Length);

    public static List<string> Rows(this QueryCursor cursor, int columns)
    {
        var rows = new List<string>();
        while (cursor.MoveNext())
            rows.Add(Show(Enumerable.Range(0, columns).Select(column => cursor[column])));
        return rows;
    }

    public static string Show(IEnumerable<Term?> row) => string.Join(' ', row.Select(term => term switch
    {
        null => "-",
        Iri => term.Value[(term.Value.LastIndexOfAny(['/', '#']) + 1)..],
        Literal literal when literal.Datatype == Xsd.String => $"'{term.Value}",
        Literal => term.Value,
        _ => term.ToString(),
    }));

    /// <summary>The lines of a printed plan, with short names.</summary>
    public static string[] Lines(this QueryPlan plan) => plan.ToString().Replace(Namespace, "", StringComparison.Ordinal).Split('\n');

    private static string[] Split(string text, char separator) =>
        text.Split(separator, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
