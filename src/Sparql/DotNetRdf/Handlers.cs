using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Query;

namespace Idem.Sparql.DotNetRdf;

/// <summary>Streams results to dotNetRDF's handlers, which may stop at any point.</summary>
internal static class Handlers
{
    /// <summary>A <see cref="SparqlResultSet"/> or an <see cref="IGraph"/>, as dotNetRDF's queries return.</summary>
    public static object Collect(SparqlResults results) => results.IsGraph ? results.ToGraph() : results.ToResultSet();

    public static void Send(SparqlResults results, IRdfHandler? rdfHandler, ISparqlResultsHandler? resultsHandler)
    {
        if (results.IsGraph)
            SendTriples(results.Triples, results.Prefixes, rdfHandler ?? throw new ArgumentNullException(nameof(rdfHandler)));
        else
            SendRows(results, resultsHandler ?? throw new ArgumentNullException(nameof(resultsHandler)));
    }

    public static void SendRows(SparqlResults results, ISparqlResultsHandler handler)
    {
        handler.StartResults();
        Run(handler.EndResults, () =>
        {
            if (results.Form == QueryForm.Ask)
                handler.HandleBooleanResult(results.Boolean);
            else if (results.Variables.All(handler.HandleVariable))
                SendEach(results.Rows, row => handler.HandleResult(ToResult(results.Variables, row)));
        });
    }

    public static void SendTriples(IEnumerable<Triple> triples, IEnumerable<KeyValuePair<string, string>> prefixes, IRdfHandler handler)
    {
        handler.StartRdf();
        Run(handler.EndRdf, () =>
        {
            if (prefixes.All(Declare))
                SendEach(triples, triple => handler.HandleTriple(ToTriple(triple)));
        });

        bool Declare(KeyValuePair<string, string> prefix) =>
            !Uri.TryCreate(prefix.Value, UriKind.Absolute, out var iri) || handler.HandleNamespace(prefix.Key, iri);
    }

    /// <summary>The node of a term. Its <see cref="Uri.OriginalString"/> is the exact IRI, and it is in no cache of dotNetRDF's.</summary>
    public static INode ToNode(Term term) => term switch
    {
        Literal { Language: { } language } => new LiteralNode(term.Value, language, normalize: false),
        Literal literal => new LiteralNode(term.Value, ToUri(literal.Datatype), normalize: false),
        Iri iri => new UriNode(ToUri(iri)),
        _ => new VDS.RDF.BlankNode(term.Value),
    };

    public static Uri ToUri(Iri iri) => Uri.TryCreate(iri.Value, UriKind.Absolute, out var address)
        ? address
        : throw new RdfException($"dotNetRDF cannot hold {iri}, because System.Uri refuses it.");

    private static VDS.RDF.Triple ToTriple(Triple triple) => new(ToNode(triple.Subject), ToNode(triple.Predicate), ToNode(triple.Object));

    private static SparqlResult ToResult(IReadOnlyList<string> variables, SparqlRow row) =>
        new(variables.Select((name, column) => KeyValuePair.Create(name, row[column] is { } term ? ToNode(term) : null!)));

    private static void SendEach<T>(IEnumerable<T> items, Func<T, bool> send)
    {
        foreach (var item in items)
        {
            if (!send(item))
                return;
        }
    }

    private static void Run(Action<bool> end, Action send)
    {
        bool succeeded = false;
        try
        {
            send();
            succeeded = true;
        }
        catch (RdfParsingTerminatedException)
        {
            // How a handler says that it has had enough.
            succeeded = true;
        }
        finally
        {
            end(succeeded);
        }
    }
}
