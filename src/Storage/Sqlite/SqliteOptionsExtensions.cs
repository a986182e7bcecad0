using Idem.Storage.Sqlite;
using Microsoft.Data.Sqlite;

namespace Idem;

/// <summary>Keeps a graph in a SQLite file.</summary>
public static class SqliteOptionsExtensions
{
    /// <summary>Stores every write in a file, which is created if it is missing. One graph can have it open at a time.</summary>
    /// <param name="options">The graph's settings.</param>
    /// <param name="path">The file. A connection string, <c>Data Source=graph.db</c>, counts for the file that it names.</param>
    public static KnowledgeGraphOptions UseSqlite(this KnowledgeGraphOptions options, string path)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        string[] keywords = ["Data Source=", "DataSource=", "Filename="];
        if (keywords.Any(keyword => path.Contains(keyword, StringComparison.OrdinalIgnoreCase)))
            path = new SqliteConnectionStringBuilder(path).DataSource;
        if (path is "" or ":memory:")
            throw new ArgumentException("A store needs a file. For a graph in memory, leave out UseSqlite.", nameof(path));

        string file = Path.GetFullPath(path);
        options.Storage = () => new SqliteDatabase(file);
        return options;
    }
}
