using VDS.RDF.Parsing;
using VDS.RDF.Query;
using VDS.RDF.Storage;
using VDS.RDF.Update;

namespace Idem.Sparql.DotNetRdf;

/// <summary>Turns failures into the exceptions that programs written for dotNetRDF catch.</summary>
internal static class Errors
{
    public static T InQuery<T>(Func<T> query) =>
        Translate(query, error => new RdfQueryException(error.Message, error), error => new RdfQueryTimeoutException(error.Message));

    public static void InQuery(Action query) => InQuery(() =>
    {
        query();
        return true;
    });

    public static void InUpdate(Func<Task<WriteResult>> update) => Translate(
        () => update().GetAwaiter().GetResult(),
        error => new SparqlUpdateException(error.Message, error),
        error => new SparqlUpdateTimeoutException(error.Message));

    public static void InStorage(Func<Task<WriteResult>> write)
    {
        try
        {
            write().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IdemException or ArgumentException)
        {
            throw new RdfStorageException(error.Message, error);
        }
    }

    private static T Translate<T>(Func<T> work, Func<Exception, Exception> refused, Func<Exception, Exception> timedOut)
    {
        try
        {
            return work();
        }
        catch (SyntaxException error)
        {
            throw new RdfParseException(error.Message, error);
        }
        catch (IdemException error)
        {
            throw refused(error);
        }
        catch (TimeoutException error)
        {
            throw timedOut(error);
        }
    }
}
