using Idem.Engine.Formats;
using Idem.Sparql.Queries;
using Idem.Sparql.Results;

namespace Idem;

/// <summary>
/// The answer to a query on one snapshot. Nothing is evaluated until it is read; then it streams, and each reading evaluates it anew.
/// Later writes do not change it, and there is nothing to release.
/// </summary>
public sealed class SparqlResults
{
    private readonly BoundQuery _query;
    private readonly TimeSpan? _timeout;
    private readonly CancellationToken _cancellation;
    private readonly string[] _variables;

    internal SparqlResults(BoundQuery query, TimeSpan? timeout, CancellationToken cancellation)
    {
        (_query, _timeout, _cancellation) = (query, timeout, cancellation);
        _variables = Form == QueryForm.Select ? [.. query.Parsed.Query.Columns.Select(column => column.Name)] : [];
    }

    /// <summary>The kind of query, which decides which of the other members can be read.</summary>
    public QueryForm Form => _query.Parsed.Form;

    /// <summary>The names of the variables that SELECT returns, without their <c>?</c>. Empty for the other forms.</summary>
    public IReadOnlyList<string> Variables => _variables.AsReadOnly();

    /// <summary>The solutions of a SELECT query.</summary>
    public IEnumerable<SparqlRow> Rows => Form == QueryForm.Select ? Read(ReadRows) : throw WrongForm();

    /// <summary>The answer to an ASK query.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "Boolean is the word of the result formats.")]
    public bool Boolean => Form == QueryForm.Ask ? Read(ReadRows).Any() : throw WrongForm();

    /// <summary>The graph that a CONSTRUCT or DESCRIBE query gives, each triple once.</summary>
    public IEnumerable<Triple> Triples => IsGraph ? Read(ReadTriples) : throw WrongForm();

    internal IReadOnlyDictionary<string, string> Prefixes => _query.Parsed.Prefixes;

    internal bool IsGraph => Form is QueryForm.Construct or QueryForm.Describe;

    /// <summary>How the query is evaluated: the order of joins, and where cliques are expanded or counted.</summary>
    public string ToPlanString() => _query.Plan.ToString();

    /// <summary>Writes the results of SELECT or ASK as UTF-8, by asynchronous calls only, and leaves the stream open.</summary>
    /// <returns>The number of rows; 1 for ASK.</returns>
    public Task<long> WriteAsync(Stream stream, ResultFormat format, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var writer = IsGraph ? throw WrongForm() : ResultWriter.Create(format, _variables, Prefixes);
        return WriteAsync(
            token => Form == QueryForm.Ask
                ? writer.WriteAsync(_query.Solutions(token).MoveNextCounted(), stream, token)
                : writer.WriteAsync(_query.Solutions(token), _query.Terms, stream, token),
            cancellationToken);
    }

    /// <summary>Writes the graph of CONSTRUCT or DESCRIBE as UTF-8, by asynchronous calls only, and leaves the stream open.</summary>
    /// <returns>The number of triples.</returns>
    public Task<long> WriteAsync(Stream stream, RdfFormat format, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return IsGraph ? WriteAsync(WriteGraphAsync, cancellationToken) : throw WrongForm();

        Task<long> WriteGraphAsync(CancellationToken token)
        {
            var (facts, terms) = _query.Graph(token);
            return RdfWriter.WriteAsync(facts, terms.KeyOf, stream, format, Prefixes, token);
        }
    }

    private async Task<long> WriteAsync(Func<CancellationToken, Task<long>> write, CancellationToken cancellation)
    {
        using var deadline = new Deadline(_timeout, _cancellation, cancellation);
        try
        {
            deadline.Token.ThrowIfCancellationRequested();
            return await write(deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException stop) when (deadline.Token.IsCancellationRequested)
        {
            throw deadline.Explain(stop);
        }
    }

    private IEnumerable<T> Read<T>(Func<CancellationToken, IEnumerable<T>> evaluate)
    {
        using var deadline = new Deadline(_timeout, _cancellation);
        using var items = evaluate(deadline.Token).GetEnumerator();
        while (deadline.MoveNext(items))
            yield return items.Current;
    }

    private IEnumerable<SparqlRow> ReadRows(CancellationToken cancellation)
    {
        for (var solutions = _query.Solutions(cancellation); solutions.MoveNext();)
        {
            var terms = new Term?[_variables.Length];
            for (int column = 0; column < terms.Length; column++)
                terms[column] = solutions[column];
            yield return new SparqlRow(_variables, terms);
        }
    }

    private IEnumerable<Triple> ReadTriples(CancellationToken cancellation)
    {
        var (facts, terms) = _query.Graph(cancellation);
        foreach (var fact in facts)
            yield return terms.Decode(fact);
    }

    private InvalidOperationException WrongForm() => new(Form switch
    {
        QueryForm.Select => "A SELECT query gives Rows, and is written in a ResultFormat.",
        QueryForm.Ask => "An ASK query gives a Boolean, and is written in a ResultFormat.",
        _ => "A CONSTRUCT or DESCRIBE query gives Triples, and is written in an RdfFormat.",
    });
}
