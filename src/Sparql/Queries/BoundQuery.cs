using Idem.Engine.Algebra;
using Idem.Engine.Equality;
using Idem.Engine.Evaluation;
using Idem.Engine.Evaluation.Matching;
using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Terms;
using Idem.Sparql.Syntax;

namespace Idem.Sparql.Queries;

/// <summary>A prepared query with its snapshot and the values of its parameters. It can run any number of times.</summary>
internal sealed class BoundQuery(PreparedQuery prepared, GraphSnapshot snapshot, Arguments arguments)
{
    public ParsedQuery Parsed => prepared.Parsed;

    public QueryPlan Plan => prepared.Plan;

    public TermDictionary Terms => Closure.Terms;

    private Closure Closure => snapshot.Closure;

    public QueryCursor Solutions(CancellationToken cancellation) => Plan.Execute(Closure, arguments.Values, arguments.Lists, cancellation);

    /// <summary>The graph of a CONSTRUCT or DESCRIBE query, each triple once.</summary>
    public (IEnumerable<Fact> Facts, ResultTerms Terms) Graph(CancellationToken cancellation)
    {
        var terms = new ResultTerms(Closure, Solutions(cancellation));
        return (Parsed.Form == QueryForm.Construct ? Construct(terms, cancellation) : Describe(terms.Solutions, cancellation), terms);
    }

    private IEnumerable<Fact> Construct(ResultTerms terms, CancellationToken cancellation)
    {
        var template = new Template(Parsed.Template, Plan.Columns, arguments.Values, terms);
        var seen = CopiesOnePattern() ? null : new HashSet<Fact>();
        var quads = new List<EncodedQuad>();
        while (terms.Solutions.MoveNextCounted())
        {
            for (long left = template.Repeats; left > 0; left--)
            {
                cancellation.ThrowIfCancellationRequested();
                quads.Clear();
                template.Fill(quads);
                foreach (var (fact, _) in quads)
                {
                    if (seen?.Add(fact) != false)
                        yield return fact;
                }

                terms.ThrowIfTooMany(seen?.Count ?? 0, "CONSTRUCT");
            }
        }
    }

    /// <summary>Whether the template is the query's only triple pattern. No triple then comes twice, so a dump needs no memory.</summary>
    private bool CopiesOnePattern() =>
        Parsed is { Template: [var only], Query.Pattern: TriplePattern pattern }
        && pattern == new TriplePattern(only.Subject, only.Predicate, only.Object);

    private IEnumerable<Fact> Describe(QueryCursor solutions, CancellationToken cancellation)
    {
        var cliques = new ActiveGraphs(Parsed.Query.Dataset).Default.ShowsEntities ? Closure.Cliques : Cliques.None;
        var seen = new HashSet<int>();
        var pending = new Stack<int>();
        foreach (int resource in DescribedResources(solutions))
        {
            Visit(resource);
            while (pending.TryPop(out int subject))
            {
                foreach (var fact in ViewTriples.Matching(Closure, Parsed.Query.Dataset, Terms[subject], null, null, cancellation))
                {
                    if (Terms.KindOf(fact.Object) == TermKind.BlankNode)
                        Visit(fact.Object);
                    yield return fact;
                }
            }
        }

        void Visit(int resource)
        {
            if (resource > 0 && seen.Add(cliques.Representative(resource)))
                pending.Push(resource);
        }
    }

    private IEnumerable<int> DescribedResources(QueryCursor solutions)
    {
        foreach (var operand in Parsed.Described)
        {
            if ((operand is Parameter parameter ? arguments.Values[parameter.Index] : ((Constant)operand).Term) is { } term)
                yield return Terms.Find(term);
        }

        while (!Plan.Columns.IsEmpty && solutions.MoveNextCounted())
        {
            for (int column = 0; column < Plan.Columns.Length; column++)
                yield return solutions.Id(column);
        }
    }
}
