using Idem.Storage.Postgres;

namespace Idem;

/// <summary>Keeps a graph in PostgreSQL.</summary>
public static class PostgresOptionsExtensions
{
    /// <summary>
    /// Stores every write in a database that any number of instances share. Each takes writes, and reads from its own memory.
    /// The tables are created in the first schema of the search path.
    /// </summary>
    /// <param name="options">The graph's settings.</param>
    /// <param name="connectionString">An Npgsql connection string, or a <c>postgresql://</c> URL.</param>
    /// <exception cref="ArgumentException">It is neither.</exception>
    public static KnowledgeGraphOptions UsePostgres(this KnowledgeGraphOptions options, string connectionString)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        var settings = ConnectionSettings.Parse(connectionString);
        options.Storage = () => new PostgresDatabase(settings);
        return options;
    }
}
